// Turns and mirrors every live picture. src/layout.rs does the same for the board model, and a test holds the two alike.

/**
 * Turns a picture clockwise and then mirrors it. Gives the index of the pixel at each place of the result, row by row.
 * @param {{ width: number, height: number }} picture
 * @param {{ rotate?: number, mirror?: string, serpentine?: boolean }} how `serpentine` runs every other row backwards
 */
export function orientedOrder({ width, height }, { rotate = 0, mirror, serpentine = false }) {
  const [columns, rows] = rotate % 180 === 0 ? [width, height] : [height, width];
  return new Int32Array(width * height).map((_, place) => {
    const [column, row] = [place % columns, Math.floor(place / columns)];
    const x = (mirror === 'x') !== (serpentine && row % 2 === 1) ? columns - 1 - column : column;
    const y = mirror === 'y' ? rows - 1 - row : row;
    if (rotate === 90) return (height - 1 - x) * width + y;
    if (rotate === 180) return (height - 1 - y) * width + width - 1 - x;
    return rotate === 270 ? x * width + width - 1 - y : y * width + x;
  });
}

/**
 * @param {Uint8Array} pixels
 * @param {Int32Array} order from `orientedOrder`
 * @param {Uint8Array} [result]
 */
export function reorder(pixels, order, result = new Uint8Array(pixels.length)) {
  const channels = pixels.length / order.length;
  for (let place = 0, at = 0; place < order.length; place++) {
    for (let channel = 0; channel < channels; channel++) result[at++] = pixels[channels * order[place] + channel];
  }
  return result;
}
