// The Rust encoder and board model, as wasm. The addon has a class with the same methods. Runs in Node and in the page.
import { InputError } from '../util/errors.js';

/** @typedef {import('./rust-types.js').Description} Description */

/** @typedef {Omit<WasmSimulator, never>} Simulator */

/**
 * @param {Simulator} simulator
 * @returns {Description}
 */
export function describe(simulator) {
  return JSON.parse(simulator.describe());
}

export class WasmSimulator {
  /** @type {any} */
  #exports;
  #description;

  /**
   * @param {WebAssembly.Instance} instance of simulator.wasm, for this simulator alone
   * @param {string} options from `toCoreOptions`
   */
  constructor(instance, options) {
    this.#exports = instance.exports;
    this.#description = text(this.#call('create', new TextEncoder().encode(options)));
  }

  /** A `Description` as JSON. */
  describe() {
    return this.#description;
  }

  /**
   * The frame as the display shows it: turned and mirrored.
   * @param {Uint8Array} frame
   * @returns {Uint8Array}
   */
  orient(frame) {
    return this.#call('orient', frame);
  }

  /**
   * The share of the time for which each LED of the board model is lit, in the order of the oriented frame.
   * @param {Uint8Array} frame
   * @param {number} brightness
   * @returns {Float32Array}
   */
  light(frame, brightness) {
    return new Float32Array(this.#call('light', frame, brightness).buffer);
  }

  /**
   * Refresh rate, planes, levels and broken rules, as JSON.
   * @param {Uint8Array} frame
   * @param {number} brightness
   */
  stats(frame, brightness) {
    return text(this.#call('stats', frame, brightness));
  }

  /**
   * @param {Uint8Array} frame
   * @param {number} brightness
   * @param {number} periods
   */
  startTrace(frame, brightness, periods) {
    this.#call('start_trace', frame, brightness, periods);
  }

  /** The next piece of the VCD file; empty after the last. */
  readTrace() {
    return text(this.#call('read_trace', new Uint8Array()));
  }

  /**
   * @param {string} name
   * @param {Uint8Array} input
   * @param {number[]} numbers
   */
  #call(name, input, ...numbers) {
    const wasm = this.#exports;
    // Any call may grow the memory, which replaces its buffer.
    const address = wasm.input(input.length);
    new Uint8Array(wasm.memory.buffer).set(input, address);
    const succeeded = wasm[name](...numbers);
    const output = new Uint8Array(wasm.memory.buffer, wasm.output(), wasm.output_length()).slice();
    if (!succeeded) throw new InputError(text(output));
    return output;
  }
}

/** @param {Uint8Array} bytes */
function text(bytes) {
  return new TextDecoder().decode(bytes);
}
