// What a display makes of a frame, seen the right way up.
import { orientedOrder } from '../display/orientation.js';
import { describe } from '../display/simulator.js';
import { loadSimulator } from './load-simulator.js';

/** @import { Description } from '../display/simulator.js' */

/**
 * @typedef {object} PanelModel
 * @property {Description} description
 * @property {(pixels: Uint8Array, brightness: number) => Float32Array} light in the order of `pixels`
 */

/**
 * Rotation and mirror make up for how the panel hangs, so they are undone here.
 * @param {string} core from `toCoreOptions`
 * @returns {Promise<PanelModel>}
 */
export async function loadPanelModel(core) {
  return panelModelOf(await loadSimulator(core), core);
}

/**
 * @param {import('../display/simulator.js').Simulator} simulator
 * @param {string} core
 * @returns {PanelModel}
 */
export function panelModelOf(simulator, core) {
  const description = describe(simulator);
  const { width, height, channels } = description;
  const { rotate = 0, mirror } = JSON.parse(core);
  const turned = description.wall.turned !== (rotate % 180 !== 0);
  const order = orientedOrder(description, { rotate, mirror });
  return {
    description: { ...description, wall: { width, height, turned } },
    light(pixels, brightness) {
      const upright = new Float32Array(pixels.length);
      simulator.light(pixels, brightness).forEach((light, led) => {
        upright[channels * order[Math.floor(led / channels)] + (led % channels)] = light;
      });
      return upright;
    },
  };
}
