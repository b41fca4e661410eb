// The one owner of power, brightness, scene and messages. The page, HTTP, MQTT, streams and buttons all go through it.
import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_SCENE, builtInSource, sourceOf } from '../node/load-scene.js';
import { SceneRunner } from '../runner/scene-runner.js';
import { checkStart } from '../runner/source-player.js';
import { resolveParams, secretNames } from '../scene/params.js';
import { InputError, messageOf, printableLines, withoutFolders } from '../util/errors.js';
import { checkChoices, checkRemoteParams, fittingParams, paramsToRemember, withoutFiles } from './choices.js';
import { MESSAGE_SCENE, MessageQueue } from './messages.js';
import { LACKS, readingOf, unmetNeeds } from './needs.js';

/** @import { Options } from '../config/options.js' */
/** @import { OrientedSink } from '../display/oriented-sink.js' */
/** @import { SceneSource } from '../runner/source-player.js' */
/** @import { ButtonEvent } from '../scene/input.js' */
/** @import { ParamValues } from '../scene/params.js' */
/** @import { FrameInput, SceneConfig } from '../scene/player.js' */
/** @import { SceneRegistry } from './scene-registry.js' */
/** @import { Period } from './schedule.js' */
/** @import { Secrets } from './secrets.js' */
/** @import { StateLayers } from './state-layers.js' */

/**
 * @typedef {object} ControllerParts
 * @property {StateLayers} layers
 * @property {SceneRegistry} registry
 * @property {Secrets} [secrets]
 * @property {Pick<OrientedSink, 'show' | 'setBrightness'>} sink
 * @property {Options} [options] as in force
 * @property {() => SceneConfig} config
 * @property {() => FrameInput} input
 * @property {(message: string) => void} notify
 * @property {() => unknown} [onClose]
 */

/** @typedef {SceneRunner | { pixels: Uint8Array }} PictureSource A runner's frames, or those that arrive from elsewhere. */

/** Stands for what a library user's program shows. Its frames come through `showProgramFrame`. */
export const PROGRAM_SCENE = sourceOf('program', { description: "The program's own picture", draw() {} });

/** Plays while the chosen scene cannot. It takes none of that scene's params. */
const FALLBACK = { ...builtInSource(DEFAULT_SCENE), params: {} };
const TEST_CARD = { source: builtInSource('wiring'), params: { step: 'card' }, leastBrightness: 64 };
const LEAST_PRIVATE_BRIGHTNESS = 32;
/** Home Assistant stores each state that it is told, so a brightness that glides is told no more often. */
const GLIDE_REPORT_MS = 5000;

/**
 * `change` follows every change of anything but the picture.
 * @extends {EventEmitter<{ change: [], frame: [] }>}
 */
export class Controller extends EventEmitter {
  #parts;
  /** By scene: the chosen one's, and those that try a new version. @type {Map<string, SceneRunner>} */
  #runners = new Map();
  /** The new versions being tried, by scene. @type {Map<string, SceneSource>} */
  #replacements = new Map();
  #messages = new MessageQueue(
    (params, onEnd) => this.#newRunner({ font: this.#parts.layers.paramsOf(MESSAGE_SCENE).font, ...params }, onEnd),
    () => this.#apply(),
  );
  /** @type {{ pixels: Uint8Array } | undefined} */
  #stream;
  #programPicture;
  /** @type {{ runner: SceneRunner, holders: number } | undefined} */
  #testCard;
  /** @type {SceneRunner | undefined} */
  #private;
  /** @type {NodeJS.Timeout | undefined} */
  #glideReport;
  /** @type {PictureSource | undefined} */
  #showing;
  /** Of the scenes whose last save failed, so that the version before it plays. @type {Map<string, unknown>} */
  #loadErrors = new Map();
  /** The failure that was last logged for each scene. @type {Map<string, string>} */
  #logged = new Map();
  /** The last above 0, for a message that wakes the panel. */
  #litBrightness = 128;
  /** The scenes that have not played since they last failed. @type {Set<string>} */
  #failed = new Set();
  #toldReading = {};
  #isClosed = false;

  /** @param {ControllerParts} parts */
  constructor(parts) {
    super();
    this.#parts = parts;
    const { width, height, channels } = this.size;
    /** What the panel shows, before brightness. */
    this.pixels = new Uint8Array(width * height * channels);
    this.#programPicture = { pixels: this.pixels.slice() };
    this.#apply();
    // Later, the picture of the scene before stays. Now there is none.
    if (this.#source.isLoading) this.#runner?.playMeanwhile(FALLBACK);
  }

  get isClosed() {
    return this.#isClosed;
  }

  get size() {
    const { width, height, channels } = this.#parts.config();
    return { width, height, channels };
  }

  get state() {
    const { power, brightness } = this.#parts.layers;
    const scene = this.#source.name;
    return { power, brightness, scene, params: { ...this.paramsOf(scene), ...this.#reading } };
  }

  get #reading() {
    return readingOf(this.#source, this.#paramsOf(this.#source), this.#parts.config().readData);
  }

  /** A topic has news, which the state may show. */
  onTopic() {
    if (!isDeepStrictEqual(this.#toldReading, (this.#toldReading = this.#reading))) this.emit('change');
  }

  /** What covers the scene or keeps it from playing. */
  get activity() {
    const runner = this.#runner;
    const { layers, registry } = this.#parts;
    const isMissing = layers.scene !== undefined && !registry.has(layers.scene);
    const failure = isMissing
      ? `${layers.scene} is not on this display, or is code that it may not run.`
      : (this.#loadErrors.get(this.#source.name) ?? runner?.failure?.error ?? runner?.info.failure);
    return {
      messages: this.#messages.texts,
      isStreaming: this.#stream !== undefined,
      isTestCard: this.#testCard !== undefined,
      /** The scene that plays until the chosen one can. */
      fallback: isMissing || runner?.source === FALLBACK ? FALLBACK.name : undefined,
      /** What the panel has now, which power and a message that wakes it decide too. */
      shownBrightness: this.#shownBrightness,
      /** Those that the scene reads. */
      keys: runner?.info.keys ?? [],
      failure: failure === undefined ? undefined : withoutFolders(messageOf(failure)),
    };
  }

  get #shownBrightness() {
    const { power, brightness } = this.#parts.layers;
    if (this.#private) return Math.max(brightness, LEAST_PRIVATE_BRIGHTNESS);
    if (this.#testCard) return Math.max(brightness, TEST_CARD.leastBrightness);
    return this.#messages.isWaking ? this.#litBrightness : power ? brightness : 0;
  }

  get scenes() {
    const { registry } = this.#parts;
    return registry.names.map((name) => {
      const { description, params, needs = [] } = registry.get(name);
      return { name, description, needs, params: withoutFiles(params, params) };
    });
  }

  /**
   * The params that a scene has now, or would have if it were chosen. Of a secret, only whether it is set.
   * @param {string} scene
   */
  paramsOf(scene) {
    const source = this.#parts.registry.get(scene);
    const values = this.#paramsOf(source);
    const texts = this.#parts.secrets?.textsOf(source, values) ?? values;
    for (const name of secretNames(source.params)) values[name] = Boolean(texts[name]);
    return withoutFiles(source.params, values);
  }

  /** @param {string} scene */
  urlParamsOf(scene) {
    const { params } = this.#parts.registry.get(scene);
    return Object.keys(params).filter((key) => ['url', 'secret'].includes(params[key].type));
  }

  /**
   * Changes any of power, brightness, scene and params. If one of them is bad, nothing changes.
   * @param {unknown} request
   */
  update(request) {
    const choices = checkChoices(request);
    const source = choices.scene === undefined ? this.#source : this.#parts.registry.get(choices.scene);
    if (choices.params) choices.params = this.#toRemember(source, choices.params);
    if (choices.scene !== undefined) this.#stream = undefined;
    if (choices.scene !== undefined || choices.params) choices.scene = source.name;
    if (choices.power === false) this.#messages.stopWaking();
    if (choices.power === false) this.#endPrivate();
    this.#parts.layers.choose(choices);
    this.#apply();
    if (choices.scene !== undefined && this.#runner?.failure) {
      this.#logged.delete(source.name);
      this.#runner.retry();
    }
  }

  /**
   * Sets a scene's params, and leaves the choice of scene as it is.
   * @param {string} scene
   * @param {ParamValues} params
   */
  setParams(scene, params) {
    const source = this.#parts.registry.get(scene);
    if (source === this.#source) return this.update({ params });
    this.#parts.layers.remember(source.name, this.#toRemember(source, params));
    this.#apply();
  }

  /**
   * Like `update`, but new texts are tried first.
   * @param {unknown} request
   */
  async tryUpdate(request) {
    const { params, ...choices } = checkChoices(request);
    const scene = choices.scene ?? this.#source.name;
    if (params) await this.tryParams(scene, params);
    if (!params || choices.scene !== undefined || scene === this.#source.name) return this.update(request);
    // Another scene was chosen meanwhile, and these params are not for it.
    this.setParams(scene, params);
    this.update(choices);
  }

  /**
   * Rejects if the scene cannot start with them: only it knows that "Mars/Olympus" is no time zone.
   * @param {string} scene
   * @param {ParamValues} params
   */
  async tryParams(scene, params) {
    const { registry, secrets, config, input } = this.#parts;
    if (registry.get(scene).isLoading) await registry.whenLoaded([scene]);
    const source = registry.get(scene);
    const before = this.#paramsOf(source);
    const after = { ...before, ...checkRemoteParams(source.params, params) };
    const texts = Object.keys(after).filter(
      (key) => ['string', 'secret'].includes(source.params[key].type) && after[key] !== before[key],
    );
    // Opened here, or the saved secret would stand in for one that is being removed.
    const opened = { ...after, ...secrets?.textsOf(source, after) };
    try {
      if (texts.length > 0) await checkStart(source, { ...config(), openSecrets: undefined, params: opened }, input());
    } catch (error) {
      const fields = texts.map((key) => `params.${key}`);
      const reason = withoutFolders(messageOf(error));
      throw new InputError(fields.some((field) => reason.includes(field)) ? reason : `${fields.join(', ')}: ${reason}`);
    }
  }

  /** Goes to the next favourite that can be visited or, with none, to the next of all such scenes. */
  nextScene() {
    const {
      registry: { names },
      options,
    } = this.#parts;
    const start = names.indexOf(this.#source.name) + 1;
    const round = [...names.slice(start), ...names.slice(0, start)].filter((name) => !this.whySkipped(name));
    this.update({ scene: round.find((name) => options?.favorites?.includes(name)) ?? round[0] ?? this.#source.name });
  }

  /** @param {SceneSource} source */
  unmetNeeds(source) {
    return unmetNeeds(source, this.#paramsOf(source), this.#parts.options ?? {});
  }

  /**
   * Why `nextScene` passes a scene over: it would show nothing, or not give the button back.
   * @param {string} scene
   * @returns {string | undefined}
   */
  whySkipped(scene) {
    const source = this.#parts.registry.get(scene);
    if (this.#failed.has(scene) || source.error !== undefined) return 'it has failed';
    if (source.isLoading) return 'it is still loading';
    return source.buttons?.length ? "it takes the panel's buttons" : LACKS[this.unmetNeeds(source)[0]];
  }

  /**
   * A change for this run only: it is never saved, and the schedule beats it.
   * @param {Parameters<StateLayers['override']>[0]} layer
   */
  override(layer) {
    if (layer.power === false) this.#messages.stopWaking();
    this.#parts.layers.override(layer);
    this.#apply();
  }

  /**
   * @param {Period} period
   * @param {boolean} [isStep] only a brightness that glides has changed
   */
  applySchedule(period, isStep) {
    this.#parts.layers.applySchedule(period);
    if (!isStep) return this.#apply();
    this.#applyBrightness();
    this.#glideReport ??= setTimeout(() => ((this.#glideReport = undefined), this.emit('change')), GLIDE_REPORT_MS);
  }

  /**
   * Adds a scene or replaces the one of its name, without trying it.
   * @param {SceneSource} source
   */
  addScene(source) {
    this.#parts.registry.put(source);
    this.#forgetErrors(source.name);
    this.#apply();
  }

  /**
   * Adds a scene or replaces the one of its name, once it has drawn a frame. Rejects, with nothing changed, if it cannot.
   * @param {SceneSource} source
   * @param {{ params?: unknown, signal?: AbortSignal }} [options] with `params`, the scene is chosen too
   */
  async replaceScene(source, { params, signal } = {}) {
    const { name } = source;
    const given = params === undefined ? undefined : checkRemoteParams(source.params, params);
    const before = this.#paramsOf(source);
    const values = given ? resolveParams(source.params, given) : before;
    this.#parts.secrets?.seal(source, values);
    for (const key of secretNames(source.params)) values[key] ||= before[key];
    if (this.#isClosed) return;
    this.#replacements.set(name, source);
    try {
      if (!(await this.#runnerFor(name, values).replace(source, values, signal))) return;
      this.#parts.registry.put(source);
      this.#forgetErrors(name);
      if (!given) return;
      this.#parts.layers.override({ params: { [name]: values } });
      this.#parts.layers.choose({ scene: name });
      this.#stream = undefined;
    } finally {
      if (this.#replacements.get(name) === source) this.#replacements.delete(name);
      this.#apply();
    }
  }

  /**
   * If it is the chosen one, the default scene plays in its place.
   * @param {string} name
   */
  removeScene(name) {
    this.#parts.registry.remove(name);
    this.#replacements.delete(name);
    this.#forgetErrors(name);
    this.#apply();
  }

  /** @param {string} scene was deleted on purpose, so a later one of its name does not take the panel */
  forgetChoice(scene) {
    this.#parts.layers.forget(scene);
    this.#apply();
  }

  /**
   * The last frame of a scene that runs, whatever covers it.
   * @param {string} scene
   */
  pictureOf(scene) {
    const runner = this.#runners.get(scene);
    return runner?.source === FALLBACK ? undefined : runner?.pixels;
  }

  /**
   * Covers everything with the test card, even while the panel is dark. Nothing of it is saved.
   * @returns {() => void} to be called once. The card goes when all who asked for it have let go
   */
  holdTestCard() {
    const card = (this.#testCard ??= { runner: this.#newRunner(TEST_CARD.params), holders: 0 });
    if (card.holders++ === 0) card.runner.play(TEST_CARD.source);
    this.#apply();
    return () => {
      if (--card.holders > 0) return;
      card.runner.close();
      this.#testCard = undefined;
      this.#apply();
    };
  }

  /**
   * Covers everything, even while the panel is dark, for those in the room alone: it never gets into `pixels`.
   * @param {SceneSource} source
   * @returns {() => void} ends it
   */
  showPrivately(source) {
    this.#endPrivate();
    const runner = (this.#private = this.#newRunner({}));
    runner.play(source);
    this.#parts.sink.show(new Uint8Array(this.pixels.length));
    this.#apply();
    return () => void (runner === this.#private && (this.#endPrivate(), this.#apply()));
  }

  #endPrivate() {
    if (!this.#private) return;
    this.#private.close();
    this.#private = undefined;
    this.#applyBrightness();
    this.#parts.sink.show(this.pixels);
  }

  /** Starts the scene and any message again, for when `config()` has changed. */
  restartScene() {
    if (!this.#replacements.has(this.#source.name)) this.#runner?.play(this.#source);
    this.#testCard?.runner.play(TEST_CARD.source);
    this.#messages.restart();
    this.#endPrivate();
    this.#apply();
  }

  /**
   * Tells of a save of a scene that cannot play.
   * @param {string} scene
   * @param {unknown} error
   */
  reportLoadError(scene, error) {
    this.#loadErrors.set(scene, error);
    this.#logOnce(scene, error);
    this.#apply();
  }

  /**
   * Scrolls a message instead of the scene, after those before it.
   * @param {unknown} message a text, or an object
   * @param {() => void} [onGone]
   */
  queueMessage(message, onGone) {
    this.#messages.add(message, onGone);
    this.#apply();
  }

  /** @param {unknown} [id] with none, all go */
  dismissMessages(id) {
    this.#messages.dismiss(id);
    this.#apply();
  }

  /** Tells whether such a message was on the panel. */
  dismissStayingMessage() {
    const wasShown = this.#messages.dismissStaying();
    this.#apply();
    return wasShown;
  }

  /**
   * Shows a stream's frame instead of the scene, until `endStream`.
   * @param {Uint8Array} pixels
   */
  showStreamFrame(pixels) {
    const isNew = !this.#stream;
    (this.#stream ??= { pixels: this.pixels.slice() }).pixels.set(pixels);
    if (isNew) this.#apply();
    else this.#show(this.#stream);
  }

  endStream() {
    this.#stream = undefined;
    this.#apply();
  }

  /** @param {Uint8Array} pixels the picture of `PROGRAM_SCENE` */
  showProgramFrame(pixels) {
    this.#programPicture.pixels.set(pixels);
    this.#show(this.#programPicture);
  }

  /** @param {ButtonEvent} event */
  onButton(event) {
    this.#runner?.onButton(event);
  }

  /**
   * Whether the scene on the panel has taken a button over from its usual job.
   * @param {string} button
   */
  isTaken(button) {
    const runner = this.#runner;
    return runner?.source !== undefined && runner === this.#showing && Boolean(runner.info.buttons?.includes(button));
  }

  close() {
    this.#isClosed = true;
    clearTimeout(this.#glideReport);
    this.#private?.close();
    this.#messages.close();
    this.#testCard?.runner.close();
    for (const runner of this.#runners.values()) runner.close();
    return this.#parts.onClose?.();
  }

  /** The chosen scene. */
  get #source() {
    const { layers, registry } = this.#parts;
    const { scene = DEFAULT_SCENE } = layers;
    return registry.get(registry.has(scene) ? scene : DEFAULT_SCENE);
  }

  get #runner() {
    return this.#runners.get(this.#source.name);
  }

  /** @param {SceneSource} source */
  #paramsOf({ name, params }) {
    const { secrets, layers } = this.#parts;
    return fittingParams(params, secrets?.chosenFor({ name, params }) ?? layers.paramsOf(name));
  }

  /** @type {(source: SceneSource, given: unknown) => ParamValues} */
  #toRemember(source, given) {
    const checked = checkRemoteParams(source.params, given);
    this.#parts.secrets?.seal(source, checked, this.#paramsOf(source));
    return paramsToRemember(source.params, checked);
  }

  /**
   * @param {string} name
   * @param {ParamValues} params
   */
  #runnerFor(name, params) {
    const runner = this.#runners.get(name) ?? this.#newRunner(params);
    this.#runners.set(name, runner);
    return runner;
  }

  /**
   * @param {ParamValues} params
   * @param {() => void} [onEnd] if given, it plays once
   */
  #newRunner(params, onEnd) {
    const { config, input } = this.#parts;
    let known = '';
    /** @type {SceneRunner} */
    const runner = new SceneRunner(
      {
        config,
        input,
        onEnd,
        onStart: (source) => {
          if (!onEnd && source !== FALLBACK) this.#failed.delete(source.name);
          this.emit('change');
        },
        onFrame: (_, { failure, keys }) => {
          this.#show(runner);
          if (known !== (known = `${failure} ${keys}`)) this.emit('change');
        },
        onError: (error, { name }) => {
          if (!onEnd) this.#failed.add(name);
          this.#logOnce(name, error);
          if (onEnd) onEnd();
          else runner.addFallback(FALLBACK);
          this.emit('change');
        },
      },
      params,
    );
    return runner;
  }

  /** Brings the panel in line with the state. */
  #apply() {
    if (this.#isClosed) return;
    const { power } = this.#parts.layers;
    const cover = this.#private ?? this.#testCard?.runner;
    this.#applyScene();
    const message = this.#messages.advance(power);
    // The picture from before the night must not flash up ahead of a message's first frame.
    if (this.#messages.isWaking && !cover && message !== this.#showing) this.#parts.sink.show(this.pixels.fill(0));
    this.#applyBrightness();

    const top = cover ?? message ?? (power ? (this.#stream ?? this.#runner ?? this.#programPicture) : undefined);
    if (top !== this.#showing) {
      if (this.#showing instanceof SceneRunner) this.#showing.setPaused(true);
      if (top instanceof SceneRunner) top.setPaused(false);
      this.#show((this.#showing = top));
    }
    this.emit('change');
  }

  #applyBrightness() {
    const { layers, sink } = this.#parts;
    if (layers.brightness > 0) this.#litBrightness = layers.brightness;
    sink.setBrightness(this.#shownBrightness);
  }

  #applyScene() {
    const source = this.#source;
    for (const [name, runner] of this.#runners) {
      if (name === source.name || this.#replacements.has(name)) continue;
      runner.close();
      this.#runners.delete(name);
    }
    if (source === PROGRAM_SCENE) return;
    const params = this.#paramsOf(source);
    const runner = this.#runnerFor(source.name, params);
    if (this.#replacements.has(source.name) && runner.newest !== source) return;
    if (!isDeepStrictEqual(runner.params, params)) runner.setParams(params);
    if (runner.newest !== source) runner.play(source);
  }

  /**
   * The last picture stays until a new scene has drawn.
   * @param {PictureSource | undefined} picture
   */
  #show(picture) {
    if (!picture?.pixels || picture !== this.#showing || this.#isClosed) return;
    if (picture === this.#private) return this.#parts.sink.show(picture.pixels);
    this.pixels.set(picture.pixels);
    this.#parts.sink.show(this.pixels);
    this.emit('frame');
  }

  /** @param {string} scene */
  #forgetErrors(scene) {
    this.#loadErrors.delete(scene);
    this.#failed.delete(scene);
    this.#logged.delete(scene);
  }

  /**
   * @param {string} scene
   * @param {unknown} error
   */
  #logOnce(scene, error) {
    const message = printableLines(messageOf(error));
    if (this.#logged.get(scene) !== message && !this.#isClosed) this.#parts.notify(message);
    this.#logged.set(scene, message);
  }
}
