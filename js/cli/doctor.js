import { loadAddon } from '../display/addon.js';
import { createSimulator } from '../display/core.js';
import { hasDpiOverlay, isRaspberryPi } from '../display/machine.js';
import { PANEL_NAMES, hasChips, isSelfRefreshing, toCoreOptions } from '../display/options.js';
import { dpiFindings } from './doctor-dpi.js';
import { pinFindings } from './doctor-pins.js';
import {
  hasFailure,
  machineFindings,
  messageFinding,
  portFinding,
  printFindings,
  realtimeFinding,
} from './findings.js';
import { BootFiles } from './system/boot-files.js';

/** @import { Options } from '../config/options.js' */
/** @import { Addon } from '../display/addon.js' */
/** @import { Survey } from '../display/rust-types.js' */
/** @import { Finding } from './findings.js' */

/** Nothing can be read back from the panel. @type {Finding} */
const CHIP_HINT = [
  'ok',
  'Chips',
  'taken to be plain ones',
  'If the panel stays dark, read their names: some need --chip fm6126a or --chip fm6127.',
];

/** @type {import('./commands.js').Command} */
export default async function doctor({ options }) {
  // Options that do not fit together are wrong usage, not a finding.
  createSimulator(toCoreOptions(options));
  const { addon, problem } = loadAddon();
  const node = `Node ${process.versions.node} for ${process.platform}-${process.arch}`;
  const needsAddon = options.backend !== 'virtual' && (isRaspberryPi() || (options.backend ?? 'auto') !== 'auto');

  /** @type {Finding[]} */
  const findings = machineFindings();
  if (addon) findings.push(['ok', 'Addon', `loaded, in ${node}`], ...examine(addon, options));
  else findings.push([needsAddon ? 'FAIL' : 'note', 'Addon', `none in ${node}: only the simulator works`, problem]);

  printFindings(findings);
  const fails = hasFailure(findings);
  console.log(fails ? '\nWhat is marked FAIL would stop the panel.' : '\nNothing found here would stop led-tablo.');
  return fails ? 1 : 0;
}

/**
 * With no panel named, the port is the tablo's, and the pins are those of every panel.
 * @param {Addon} addon
 * @param {Options} options
 * @returns {Finding[]}
 */
function examine(addon, options) {
  const surveyOf = (/** @type {Options} */ options) => addon.survey(toCoreOptions(options));
  const { panel, backend } = options;
  const surveys = new Map(
    panel
      ? [[typeof panel === 'string' ? panel : 'panel', surveyOf(options)]]
      : PANEL_NAMES.map((panel) => [panel, surveyOf({ panel, backend })]),
  );
  const [survey] = surveys.values();
  if (survey.backend === 'virtual' && !survey.error) return [portFinding('virtual')];
  const isThreaded = backend !== 'dpi' && survey.backend !== 'dpi';
  const findings = [...portFindings(survey), ...pinFindings(surveys), ...dpiFindings(survey, backend === 'dpi')];
  if (panel) findings.push(...bootFindings(survey));
  if (hasChips(panel) && !options.chip) findings.push(CHIP_HINT);
  if (isThreaded && !isSelfRefreshing(panel))
    findings.push(realtimeFinding(survey.realtime), coreFinding(survey, options));
  if (isThreaded && survey.suitsDpi && !hasDpiOverlay()) {
    const remedy = 'The display controller gives steadier light for less CPU: see "led-tablo doctor --backend dpi".';
    findings.push(['ok', 'Light', 'timed by a thread', remedy]);
  }
  return findings;
}

/**
 * @param {Survey} survey
 * @returns {Finding[]}
 */
function portFindings({ backend, error, warnings, chip }) {
  if (error) return [messageFinding('FAIL', 'Port', error)];
  const findings = [portFinding(backend), ...warnings.map((warning) => messageFinding('note', 'Port', warning))];
  if (!findings.some(([, topic]) => topic === 'Permissions')) {
    const who = process.getuid?.() === 0 ? 'root' : 'this user';
    findings.push(['ok', 'Permissions', `${who} may use the port${chip ? `, and claim pins from ${chip}` : ''}`]);
  }
  return findings;
}

/**
 * Only notes, as the port and the pins tell what fails today.
 * @param {Survey} survey
 * @returns {Finding[]}
 */
function bootFindings({ bootNeeds }) {
  const faults = BootFiles.find()?.faults({ ...bootNeeds, overlay: false }) ?? [];
  return faults.map((fault) => ['note', 'Boot', fault, '"sudo led-tablo setup" with these options adds it.']);
}

/**
 * @param {Survey} survey
 * @param {Options} options
 * @returns {Finding}
 */
function coreFinding({ cores, isolatedCpu }, { economy, refresh }) {
  if (isolatedCpu !== null) return ['ok', 'Cores', `core ${isolatedCpu} is kept free for the scan thread`];
  if (cores === 1) {
    if (economy === false || refresh) return ['ok', 'Cores', 'one, shared by the scan and scenes'];
    const remedy = '--refresh 400 is steadier, and leaves less time for scenes.';
    return ['note', 'Cores', 'one, so the scan runs in economy mode, which may flicker', remedy];
  }
  return ['ok', 'Cores', `${cores}; adding isolcpus=${cores - 1} to cmdline.txt would keep one for the scan thread`];
}
