// A tumbling cube. Shows 3D with one ray for each sample, and smooth edges from four samples a pixel.
import { ease, rgb } from 'led-tablo/scene';
import { isOneColor, withColor } from './parts/color.js';

/** @import { Canvas } from 'led-tablo/scene' */

const UNITS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const SAMPLES = [0, 1, 2, 3].map((i) => [0.25 + (i & 1) / 2, 0.25 + (i >> 1) / 2]);
/** How far from above an upright cube is seen, in radians. */
const TILT = 0.55;
const COLORS = ['#ff3020', '#10b0ff', '#ffd010'].map(rgb);
/** Far apart and never shaded, or two faces would at times melt into one. */
const GREYS = [255, 155, 85].map(rgb);
const BRIGHT_GREYS = [255, 205, 165].map(rgb);

/** @type {import('led-tablo/scene').Scene<{ time: number }>} */
export default withColor('#ffd010', {
  description: 'A tumbling cube',
  fps: 30,
  params: { speed: { type: 'number', default: 1, min: 0, max: 5, step: 0.1, description: 'How fast it turns' } },

  setup: (canvas, { random }) => ({ time: random.range(0, 1000) }),

  draw(canvas, { state, dt, params }) {
    const time = (state.time += dt * params.speed);
    const size = Math.min(canvas.width, canvas.height);
    // A small cube is lost when it tumbles, so there a row of them spin upright, seen from above.
    const isUpright = size < 12;
    const count = isUpright ? Math.max(1, Math.floor(canvas.width / (size + 2))) : 1;
    for (let i = 0; i < count; i++) {
      // The cube's three axes, as the viewer sees them.
      const axes = isUpright
        ? uprightAxes(0.6 * time - 0.12 * i)
        : UNITS.map((unit) => turn(turn(turn(unit, 0.7 * time), 0.43 * time), 0.19 * time));
      const left = Math.round(((i + 0.5) * canvas.width) / count - size / 2);
      drawCube(
        canvas.view(left, (canvas.height - size) >> 1, size, size),
        axes,
        isUpright ? 2.9 : 3.4,
        isOneColor(canvas),
      );
    }
  },
});

/**
 * @param {Canvas} canvas a square
 * @param {number[][]} axes a pair of faces lies 1 each way along each
 * @param {number} span how much of that space the canvas shows
 * @param {boolean} isGrey
 */
function drawCube(canvas, axes, span, isGrey) {
  const size = canvas.width;
  // A small grey panel may have only on and off, so there the faces are all bright, and parted by dark seams.
  const hasSeams = size < 12 && canvas.channels === 1;
  const greys = hasSeams ? BRIGHT_GREYS : GREYS;
  const faces = axes.map(([x, y, z], i) => {
    const lit = Math.max(0.4, 0.5 + 0.55 * Math.sign(z) * (0.75 * z - 0.4 * x - 0.52 * y));
    const color = isGrey ? greys[i] : COLORS[i].map((level) => level * lit);
    return { slopeX: -x / z, slopeY: -y / z, half: 1 / Math.abs(z), color };
  });
  // Soft edges would be most of a small cube.
  const samples = size < 12 ? [[0.5, 0.5]] : SAMPLES;
  /** In each column, the face of the pixel last drawn. @type {unknown[]} */
  const drawn = [];
  const color = [0, 0, 0];
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      color[0] = color[1] = color[2] = 0;
      /** @type {unknown} */
      let shown;
      for (const sample of samples) {
        const u = ((x + sample[0]) / size - 0.5) * span;
        const v = ((y + sample[1]) / size - 0.5) * span;
        // The ray is in the cube from the last pair of faces that it enters to the first that it leaves.
        let enters = Infinity;
        let leaves = -Infinity;
        let seen = faces[0];
        for (const face of faces) {
          const middle = face.slopeX * u + face.slopeY * v;
          if (middle + face.half < enters) seen = face;
          if (seen === face) enters = middle + face.half;
          if (middle - face.half > leaves) leaves = middle - face.half;
        }
        if (enters <= leaves) continue;
        for (let i = 0; i < 3; i++) color[i] += seen.color[i] / samples.length;
        shown = seen;
      }
      const isSeam = hasSeams && [drawn[x - 1], drawn[x]].some((face) => face && face !== shown);
      canvas.set(x, y, isSeam ? 0 : color);
      drawn[x] = shown;
    }
  }
}

/** It rests with an edge to the front, where it looks most like a cube. @param {number} quarters of a turn */
function uprightAxes(quarters) {
  const angle = (Math.PI / 2) * (0.5 + Math.floor(quarters) + ease.inOut(2 * (quarters - Math.floor(quarters))));
  const [sin, cos] = [Math.sin(TILT), Math.cos(TILT)];
  const level = (/** @type {number} */ at) => [Math.cos(at), sin * Math.sin(at), cos * Math.sin(at)];
  return [[0, -cos, sin], level(angle), level(angle + Math.PI / 2)];
}

/**
 * Turns a point about z and passes the axes on, so that the next turn is about another.
 * @param {number[]} point
 * @param {number} angle
 */
function turn([x, y, z], angle) {
  return [z, x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
}
