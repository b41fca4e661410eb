// The display on an MQTT broker: commands for itself and its groups, retained state, and Home Assistant's discovery.
import { InputError, messageOf, quote } from '../../util/errors.js';
import { parseJson } from '../../util/json.js';
import { slugOf } from '../../util/names.js';
import { messageIn } from '../messages.js';
import { MESSAGE_SCENE } from '../messages.js';
import { Device } from './home-assistant.js';
import { Connection, createClient } from './mqtt-connection.js';
import { refuseUrls, shareBroker, stateWithoutUrls } from './mqtt-data.js';
import { FormerIds, ROOT, identityOf } from './mqtt-identity.js';
import { LARGEST_PAYLOAD } from './mqtt-limit.js';

/** @import { MqttClient } from 'mqtt' */
/** @import { ButtonEvent } from '../../scene/input.js' */
/** @import { Controller } from '../controller.js' */
/** @import { App } from '../index.js' */
/** @import { BrokerOptions } from './mqtt-connection.js' */

const EVERYONE = 'all';
const GOODBYE_MS = 1000;
/** A dragged slider is reported no more often. */
const REPORT_MS = 100;
const DIAGNOSTICS_MS = 60_000;
/** Two displays of one name throw each other off every few seconds. After so long without that, it is over. */
const CLASH_MS = 20_000;

/** @type {Record<string, (controller: Controller, payload: Buffer, device: Device) => unknown>} */
const COMMANDS = {
  'light/set': (controller, payload, device) =>
    controller.tryUpdate(device.fromLightCommand(parseJson(payload, 'The payload'))),
  'state/set': (controller, payload) => controller.tryUpdate(refuseUrls(controller, parseJson(payload, 'The payload'))),
  'text/set': (controller, payload) =>
    controller.tryUpdate({ scene: MESSAGE_SCENE, params: { text: payload.toString() } }),
  notify: (controller, payload) => controller.queueMessage(messageIn(payload)),
  dismiss: (controller, payload) => controller.dismissMessages(payload.toString().trim() || undefined),
  next: (controller) => controller.nextScene(),
};

/**
 * Does not wait for the broker, which may well start later than the display.
 * @param {App} app
 * @param {BrokerOptions} broker
 */
export async function openMqtt(app, broker) {
  const identity = await identityOf(app.options);
  const client = await createClient(broker, {
    // The broker ends the old session of the same id, and sends its will, before it lets the new one say "online".
    clientId: `${ROOT}-${identity.id}`,
    will: { topic: `${ROOT}/${identity.id}/availability`, payload: Buffer.from('offline'), retain: true, qos: 1 },
  });
  return new MqttAdapter(app, broker, client, identity);
}

class MqttAdapter {
  #app;
  #discoveryPrefix;
  #client;
  #connection;
  #identity;
  #formerIds;
  #device;
  #base;
  /** By topic. */
  #commands;
  /** What the broker has from us, by topic. @type {Map<string, string>} */
  #published = new Map();
  #stopSharing;
  /** @type {NodeJS.Timeout | undefined} */
  #pause;
  #diagnosticsTimer;
  #publishedAt = -Infinity;
  #connects = 0;
  #clashedAt = -Infinity;
  #isClosed = false;

  /**
   * @param {App} app
   * @param {BrokerOptions} broker
   * @param {MqttClient} client
   * @param {Awaited<ReturnType<typeof identityOf>>} identity
   */
  constructor(app, broker, client, identity) {
    this.#app = app;
    this.#discoveryPrefix = broker.discoveryPrefix;
    this.#client = client;
    this.#connection = new Connection(client, broker.url, app.notify);
    this.#identity = identity;
    this.#formerIds = new FormerIds(client, identity, (id) => this.#erase(id));
    this.#base = `${ROOT}/${identity.id}`;
    this.#device = new Device(app, identity.id, this.#base);
    const names = [identity.id, EVERYONE, ...(app.options.group ?? []).map(slugOf)];
    this.#commands = new Map(
      names.flatMap((name) => Object.entries(COMMANDS).map(([leaf, run]) => [`${ROOT}/${name}/${leaf}`, run])),
    );

    client.on('connect', () => this.#onConnect());
    // One at a time, so that commands keep their order and a flood waits in the broker.
    client.handleMessage = ({ topic, payload, retain }, done) =>
      void this.#onMessage(topic, Buffer.from(payload), retain).then(() => done());
    this.#connection.open();

    this.#stopSharing = shareBroker(app, client, (topic) => this.#commands.has(topic) || topic === this.#birthTopic);
    app.controller.on('change', this.#onChange);
    app.display.on('button', this.#onButton);
    this.#diagnosticsTimer = setInterval(() => {
      this.#device.refreshDiagnostics();
      this.#publishStateSoon();
    }, DIAGNOSTICS_MS);
  }

  get connection() {
    return this.#isClashing ? { state: 'failed', detail: this.#clash } : this.#connection.status;
  }

  get #isClashing() {
    return performance.now() - this.#clashedAt < CLASH_MS;
  }

  get #clash() {
    const name = quote(this.#app.options.name ?? this.#identity.id);
    return `Another display on this broker is called ${name} too, so they throw each other off. Rename one of them.`;
  }

  /** @param {string} fingerprint under this display's name. Before its first connection, a retired display may have left it */
  #checkFingerprint(fingerprint) {
    if (this.#connects < 2 || !fingerprint || fingerprint === this.#identity.fingerprint) return;
    if (!this.#isClashing) this.#app.notify(this.#clash);
    this.#clashedAt = performance.now();
  }

  /** The will is not sent after a clean disconnect. */
  close() {
    this.#isClosed = true;
    clearTimeout(this.#pause);
    clearInterval(this.#diagnosticsTimer);
    this.#stopSharing();
    this.#app.controller.off('change', this.#onChange);
    this.#app.display.off('button', this.#onButton);
    const client = this.#client;
    return this.#connection.close(() => {
      const goodbye = client.publishAsync(`${this.#base}/availability`, 'offline', { retain: true, qos: 1 });
      // The timer keeps the process alive, should the broker have gone in this very moment.
      return new Promise((resolve) => {
        const timer = setTimeout(resolve, GOODBYE_MS);
        goodbye
          .then(() => client.endAsync())
          .catch(() => {})
          .then(() => resolve(clearTimeout(timer)));
      });
    });
  }

  get #birthTopic() {
    return `${this.#discoveryPrefix}/status`;
  }

  #onChange = () => {
    this.#device.onChange();
    this.#publishStateSoon();
  };

  /** @param {ButtonEvent} button */
  #onButton = (button) => {
    const event = this.#device.eventOf(button);
    if (event && this.#client.connected)
      this.#client.publish(`${this.#base}/button/${button.name}`, JSON.stringify(event));
  };

  #onConnect() {
    if (this.#isClosed) return;
    this.#connects++;
    if (!this.#isClashing)
      this.#connection.log(`Connected; the display's topics begin with ${this.#base}.`, this.#app.inform);
    this.#connection.subscribe([...this.#commands.keys(), this.#birthTopic]);
    this.#published.clear();
    // The fingerprints that the broker has are read before ours replaces one. If it refuses them, no harm is done.
    this.#client.subscribe(`${ROOT}/+/fingerprint`, () => this.#publishState());
  }

  /**
   * @param {string} topic
   * @param {Buffer} payload
   * @param {boolean} isRetained
   */
  async #onMessage(topic, payload, isRetained) {
    if (this.#isClosed) return;
    try {
      this.#app.inputs.data.onMessage(topic, payload, isRetained);
      if (payload.length > LARGEST_PAYLOAD) throw new InputError(`It is larger than ${LARGEST_PAYLOAD / 1024} KB.`);
      if (topic === this.#birthTopic && payload.toString() === 'online') {
        this.#published.clear();
        this.#publishStateSoon();
      }
      this.#formerIds.onMessage(topic, payload);
      if (topic === `${this.#base}/fingerprint`) this.#checkFingerprint(payload.toString());
      // A retained command would undo later changes at each reconnect.
      if (!isRetained) await this.#commands.get(topic)?.(this.#app.controller, payload, this.#device);
    } catch (error) {
      this.#connection.log(`A message on ${quote(topic)} is ignored. ${messageOf(error)}`);
    }
  }

  #publishStateSoon() {
    if (this.#pause || this.#isClosed) return;
    const wait = Math.max(0, this.#publishedAt + REPORT_MS - performance.now());
    this.#pause = setTimeout(() => {
      this.#pause = undefined;
      this.#publishState();
    }, wait);
  }

  #publishState() {
    if (!this.#client.connected || this.#isClosed) return;
    this.#publishedAt = performance.now();
    for (const [topic, payload] of this.#retained(this.#identity.id)) {
      if (this.#published.get(topic) !== payload) this.#client.publish(topic, payload, { retain: true });
      this.#published.set(topic, payload);
    }
  }

  /**
   * All that the broker keeps of the display, by its topic under `id`.
   * @param {string} id
   */
  #retained(id) {
    const { discovery, light, text, diagnostics } = this.#device;
    const base = `${ROOT}/${id}`;
    return new Map([
      [`${this.#discoveryPrefix}/device/${ROOT}_${id}/config`, JSON.stringify(discovery)],
      [`${base}/light`, JSON.stringify(light)],
      [`${base}/text`, text],
      [`${base}/state`, JSON.stringify(stateWithoutUrls(this.#app.controller))],
      [`${base}/diagnostics`, JSON.stringify(diagnostics)],
      [`${base}/fingerprint`, this.#identity.fingerprint],
      [`${base}/availability`, 'online'],
    ]);
  }

  /**
   * An empty payload makes the broker forget a topic, and Home Assistant a device.
   * @param {string} id
   */
  #erase(id) {
    for (const topic of this.#retained(id).keys()) this.#client.publish(topic, '', { retain: true });
    this.#connection.log(`This display's earlier name ${quote(id)} is removed.`, this.#app.inform);
  }
}
