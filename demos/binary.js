// A binary clock: a column for each digit of the time, worth 8, 4, 2 and 1 from the top. Shows bits, and easing.
import { timeOfDay } from 'led-tablo/scene';
import { withColor } from './parts/color.js';

const COLORS = ['#ff5020', '#30ff60', '#2080ff'];

/** @type {import('led-tablo/scene').Scene<Float32Array>} */
export default withColor('#30ff60', {
  description: 'A binary clock, with a column for each digit',
  fps: 20,
  params: { seconds: { type: 'boolean', default: true, description: 'Show the seconds too' } },

  setup: () => new Float32Array(24),

  draw(canvas, { state: lamps, now, timeZone, dt, frame, params }) {
    const { hours, minutes, seconds } = timeOfDay(now, timeZone);
    const numbers = params.seconds ? [hours, minutes, Math.floor(seconds)] : [hours, minutes];

    // Lamps get the room that is left after a gap between the pairs, and a gap within them where that fits.
    const gap = canvas.width >= 7 * numbers.length ? 1 : 0;
    const width = Math.max(1, Math.floor(((canvas.width + 1) / numbers.length - 1 - gap) / 2));
    const pair = Math.min(2 * width + 2 * gap + 2, Math.floor((canvas.width - 2 * width - gap) / (numbers.length - 1)));
    const height = Math.max(1, Math.min(width + 1, Math.floor((canvas.height - 3) / 4)));
    const left = (canvas.width - pair * (numbers.length - 1) - 2 * width - gap) >> 1;
    const top = (canvas.height - 4 * height - 2) >> 1;

    numbers.forEach((number, group) => {
      [Math.floor(number / 10), number % 10].forEach((digit, place) => {
        const bits = place === 1 ? 4 : group === 0 ? 2 : 3;
        for (let bit = 0; bit < bits; bit++) {
          const lamp = 8 * group + 4 * place + bit;
          // A lamp goes out at once, or a panel with no greys would show two times together.
          const rise = frame === 0 ? 1 : Math.min(1, 9 * dt);
          lamps[lamp] = (digit >> bit) & 1 ? lamps[lamp] + (1 - lamps[lamp]) * rise : 0;
          const [x, y] = [left + group * pair + place * (width + gap), top + (3 - bit) * (height + 1)];
          canvas.fillRect(
            x,
            y,
            width,
            height,
            canvas.channels === 1 ? 255 : COLORS[group],
            0.18 + (place ? 0.82 : 0.62) * lamps[lamp],
          );
        }
      });
    });
  },
});
