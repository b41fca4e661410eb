// What Home Assistant's MQTT integration is told, and what it sends.
import { createSimulator } from '../../display/core.js';
import { readSystemFile } from '../../display/machine.js';
import { toCoreOptions } from '../../display/options.js';
import { describe } from '../../display/simulator.js';
import { product } from '../../node/product.js';
import { checkRecord } from '../../util/check.js';
import { matchName } from '../../util/names.js';
import { MESSAGE_SCENE } from '../messages.js';
import { panelName } from '../state-folder.js';

/** @import { App } from '../index.js' */

const LONGEST_TEXT = 255;
/** What a button's actions are called there. @type {Record<string, string>} */
const EVENT_TYPES = { press: 'press', longPress: 'long_press' };

const MEASURED = { platform: 'sensor', state_class: 'measurement' };
/** By their keys in `diagnostics`. */
const DIAGNOSTICS = {
  problem: { platform: 'binary_sensor', name: 'Scene problem', device_class: 'problem' },
  started: { platform: 'sensor', name: 'Started', device_class: 'timestamp' },
  backend: { platform: 'sensor', name: 'Port', icon: 'mdi:chip' },
  refreshRate: { ...MEASURED, name: 'Refresh rate', device_class: 'frequency', unit_of_measurement: 'Hz' },
  latePulses: { platform: 'sensor', name: 'Late pulses', state_class: 'total_increasing', icon: 'mdi:pulse' },
  temperature: { ...MEASURED, name: 'Processor temperature', device_class: 'temperature', unit_of_measurement: '°C' },
};

/** The display as one device of Home Assistant. */
export class Device {
  #app;
  #id;
  #base;
  #buttons;
  #started = 0;
  #measured;
  /** The last one above 0. */
  #litBrightness = 255;

  /**
   * @param {App} app
   * @param {string} id
   * @param {string} base of its topics
   */
  constructor(app, id, base) {
    this.#app = app;
    this.#id = id;
    this.#base = base;
    this.#buttons = describe(createSimulator(toCoreOptions(app.options))).buttons.map(({ name }) => name);
    this.#measured = this.#measure();
    this.onChange();
  }

  get discovery() {
    const { controller, options, link } = this.#app;
    const { width, height } = controller.size;
    const base = this.#base;
    const topics = (/** @type {string} */ leaf) => ({
      command_topic: `${base}/${leaf}/set`,
      state_topic: `${base}/${leaf}`,
    });
    const entities = {
      light: {
        platform: 'light',
        ...topics('light'),
        name: null,
        schema: 'json',
        brightness: true,
        supported_color_modes: ['brightness'],
        effect: true,
        effect_list: controller.scenes.map((scene) => scene.name),
        flash: false,
        transition: false,
      },
      text: { platform: 'text', ...topics('text'), name: 'Text', max: LONGEST_TEXT },
      notify: { platform: 'notify', name: 'Message', command_topic: `${base}/notify` },
      next: { platform: 'button', name: 'Next scene', icon: 'mdi:skip-next', command_topic: `${base}/next` },
      ...Object.fromEntries(this.#buttons.map((name) => [`button_${name}`, this.#buttonEntity(name)])),
      ...Object.fromEntries(this.#diagnosticEntities()),
    };
    const unique = `${product.name}_${this.#id}`;
    return {
      device: {
        identifiers: [unique],
        name: options.name ?? `Tablo ${this.#id}`,
        model: `${panelName(options)} ${width}x${height}`,
        sw_version: product.version,
        // Without the token, which is not for everybody who can read the broker.
        configuration_url: link?.isPublic ? new URL('/', link.url).href : undefined,
      },
      origin: { name: product.name, sw_version: product.version },
      availability_topic: `${base}/availability`,
      components: Object.fromEntries(
        Object.entries(entities).map(([key, entity]) => [key, { ...entity, unique_id: `${unique}_${key}` }]),
      ),
    };
  }

  /** Home Assistant knows no light that is on at brightness 0. */
  get light() {
    const { power, brightness, scene } = this.#app.controller.state;
    return { state: power && brightness > 0 ? 'ON' : 'OFF', brightness, color_mode: 'brightness', effect: scene };
  }

  get text() {
    return [...this.#app.controller.paramsOf(MESSAGE_SCENE).text].slice(0, LONGEST_TEXT).join('');
  }

  get diagnostics() {
    return { problem: this.#app.controller.activity.failure ?? null, ...this.#measured };
  }

  onChange() {
    this.#litBrightness = this.#app.controller.state.brightness || this.#litBrightness;
  }

  /** The figures change all the time, and Home Assistant stores each change, so they are taken only when asked for. */
  refreshDiagnostics() {
    this.#measured = this.#measure();
  }

  /**
   * A light's command as a change of state. Colour, flash and transition mean nothing here.
   * @param {unknown} command
   */
  fromLightCommand(command) {
    const { state, brightness, effect } = checkRecord(command, 'A light command');
    const power = state === undefined ? undefined : matchName(state, ['ON', 'OFF'], 'state') === 'ON';
    const wouldStayDark = power && brightness === undefined && this.#app.controller.state.brightness === 0;
    return { power, brightness: wouldStayDark ? this.#litBrightness : brightness, scene: effect };
  }

  /**
   * The event for one of the panel's own buttons. Keys, and the going down and up of a button, have none.
   * @param {import('../../scene/input.js').ButtonEvent} event
   */
  eventOf({ name, action }) {
    return this.#buttons.includes(name) && EVENT_TYPES[action] ? { event_type: EVENT_TYPES[action] } : undefined;
  }

  /** @param {string} name */
  #buttonEntity(name) {
    return {
      platform: 'event',
      name: name === 'button' ? 'Button' : `${name[0].toUpperCase()}${name.slice(1)} button`,
      device_class: 'button',
      state_topic: `${this.#base}/button/${name}`,
      event_types: Object.values(EVENT_TYPES),
    };
  }

  #diagnosticEntities() {
    const known = Object.entries(DIAGNOSTICS).filter(([key]) => Reflect.get(this.diagnostics, key) !== undefined);
    return known.map(([key, entity]) => [
      key,
      {
        ...entity,
        entity_category: 'diagnostic',
        state_topic: `${this.#base}/diagnostics`,
        value_template: key === 'problem' ? "{{ 'ON' if value_json.problem else 'OFF' }}" : `{{ value_json.${key} }}`,
      },
    ]);
  }

  #measure() {
    const { backend, refreshRate, latePulses } = this.#app.display.stats();
    // A Pi learns the time after it has started, so this follows the clock when that is set.
    const started = Date.now() - 1000 * process.uptime();
    if (Math.abs(started - this.#started) > 60_000) this.#started = started;
    const millidegrees = parseInt(readSystemFile('/sys/class/thermal/thermal_zone0/temp'));
    return {
      started: new Date(this.#started).toISOString(),
      backend,
      refreshRate: Math.round(refreshRate),
      latePulses,
      temperature: Number.isNaN(millidegrees) ? undefined : Math.round(millidegrees / 1000),
    };
  }
}
