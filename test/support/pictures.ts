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
