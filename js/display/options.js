// Hands the options that say what the display is to the Rust core. Runs in Node and in the page.
import { InputError } from '../util/errors.js';
import { CATALOG } from './catalog.js';

/** @typedef {Partial<Record<(typeof CATALOG.options)[number] | 'size' | 'send' | 'buttons' | 'brightness', any>>} CheckedPanelOptions */

export const PANEL_NAMES = CATALOG.panels.map(({ name }) => name);
/** Those whose `size` can be given. @type {string[]} */
const SIZED_PANELS = CATALOG.panels.filter((panel) => 'size' in panel).map(({ name }) => name);

/** @type {(panel: unknown, mark: string) => boolean} */
const isMarked = (panel, mark) => CATALOG.panels.some((entry) => entry.name === panel && mark in entry);

/**
 * Whether the panel's own chips keep it lit, so that nothing depends on the Pi's pace.
 * @param {unknown} panel
 */
export const isSelfRefreshing = (panel) => isMarked(panel, 'isSelfRefreshing');

/**
 * Whether it takes the option `chip`.
 * @param {unknown} panel
 */
export const hasChips = (panel) => isMarked(panel, 'hasChips');

/**
 * The JSON that the Rust core takes, or with `size` and no panel, that `createPlainSimulator` takes in its place.
 * @param {CheckedPanelOptions} options
 */
export function toCoreOptions(options) {
  if (options.size && !SIZED_PANELS.includes(options.panel)) return toPlainOptions(options);
  const { panel, backend, wall: { order = 'rows', ...grid } = {}, buttons } = options;
  if (panel === undefined && backend !== undefined && backend !== 'auto' && backend !== 'virtual') {
    throw new InputError(`No pin is driven unless a panel is named: add --panel to backend ${backend}.`);
  }
  return JSON.stringify({
    ...Object.fromEntries(CATALOG.options.map((name) => [name, options[name]])),
    ...(typeof panel === 'object' && { panel: 'custom', custom: panel }),
    ...(panel === undefined && { backend: 'virtual' }),
    wall: { ...grid, byColumns: order === 'columns' },
    buttonsHigh: buttons?.pressed === 'high',
    longPress: buttons?.longPress,
  });
}

/**
 * For pictures on a screen, where a panel that its limit holds to a few percent looks dark. The LEDs do not.
 * @param {string} core from `toCoreOptions`
 */
export function withoutCurrentLimit(core) {
  const options = JSON.parse(core);
  const hasLimit = CATALOG.panels.some((panel) => panel.name === options.panel && 'maxCurrent' in panel);
  return hasLimit ? JSON.stringify({ ...options, maxCurrent: 0 }) : core;
}

/** @param {CheckedPanelOptions} options */
function toPlainOptions({ size, rotate, mirror, panel, wall, pins, layout, colorOrder, maxCurrent, backend = 'auto' }) {
  const wiring = {
    panel,
    wall,
    pins,
    layout,
    colorOrder,
    maxCurrent,
    backend: backend === 'auto' || backend === 'virtual' ? undefined : backend,
  };
  const [name] = Object.entries(wiring).find(([, value]) => value !== undefined) ?? [];
  if (name) {
    throw new InputError(
      `With size no pin is driven: leave out ${name}. Or leave out size, and the panel gives the size.`,
    );
  }
  return JSON.stringify({ size, rotate, mirror });
}
