import sharp from 'sharp';

export const RED = [255, 0, 0, 255];
export const GREEN = [0, 255, 0, 255];
export const BLUE = [0, 0, 255, 255];
export const YELLOW = [255, 255, 0, 255];

/** A picture from a function of x and y that gives [r, g, b, a]. It has an alpha channel only if it needs one. */
export function paint(width, height, colorAt) {
  const data = Buffer.alloc(width * height * 4);
  let isOpaque = true;
  for (let at = 0; at < width * height; at++) {
    const color = colorAt(at % width, Math.floor(at / width));
    data.set(color, at * 4);
    isOpaque &&= color[3] === 255;
  }
  const image = sharp(data, { raw: { width, height, channels: 4 } });
  return isOpaque ? image.removeAlpha() : image;
}

/** Red and green above, blue and yellow below, so that every flip, turn and crop can be told apart. */
export const quadrants = (width, height) =>
  paint(width, height, (x, y) => [RED, GREEN, BLUE, YELLOW][(x < width / 2 ? 0 : 1) + (y < height / 2 ? 0 : 2)]);

export const solid = (width, height, background) => sharp({ create: { width, height, channels: 3, background } });

/** `at(x, y)` gives [r, g, b, a]. */
export async function decode(file) {
  const { format, hasAlpha, compression } = await sharp(file).metadata();
  const { data, info } = await sharp(file).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  const { width, height } = info;
  const at = (x, y) => [...data.subarray((y * width + x) * 4, (y * width + x + 1) * 4)];
  return {
    format: compression === 'av1' ? 'avif' : format,
    width,
    height,
    size: `${width}x${height}`,
    hasAlpha,
    data,
    at,
  };
}

export const BLACK = [0, 0, 0, 255];
export const WHITE = [255, 255, 255, 255];

const LETTERS = {
  R: RED,
  G: GREEN,
  B: BLUE,
  Y: YELLOW,
  K: BLACK,
  W: WHITE,
  M: [255, 0, 255, 255],
  C: [0, 255, 255, 255],
};

export const isNear = (found, wanted, tolerance) =>
  wanted.every((value, at) => Math.abs(found[at] - value) <= tolerance);

/** The initial of a pure colour (K is black), `.` for a clear pixel, and else the channels, so that a failure shows them. */
export function letterOf(pixel, tolerance = 4) {
  if (pixel[3] === 0) return '.';
  return Object.keys(LETTERS).find((letter) => isNear(pixel, LETTERS[letter], tolerance)) ?? `(${pixel})`;
}

/** The colours at the centres of a grid's cells, row by row. `quadrants` is `RG/BY`. */
export function sketch({ width, height, at }, columns = 2, rows = 2, tolerance = 4) {
  const centers = (side, cells) =>
    Array.from({ length: cells }, (_, cell) => Math.floor(((cell + 0.5) * side) / cells));
  const row = (y) => centers(width, columns).map((x) => letterOf(at(x, y), tolerance));
  return centers(height, rows)
    .map((y) => row(y).join(''))
    .join('/');
}

/** `left,top widthxheight` of the smallest rectangle that holds every pixel of one colour. */
export function boundsOf({ width, height, at }, letter) {
  const [xs, ys] = [new Set(), new Set()];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (!isNear(at(x, y), LETTERS[letter], 4)) continue;
      xs.add(x);
      ys.add(y);
    }
  }
  if (xs.size === 0) return 'nowhere';
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return `${left},${top} ${Math.max(...xs) - left + 1}x${Math.max(...ys) - top + 1}`;
}
