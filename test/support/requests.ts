import fc from 'fast-check';
import sharp from 'sharp';
import { paint, quadrants, RED, solid } from './pictures.ts';

const frames = await Promise.all(['red', 'blue'].map((color) => solid(21, 14, color).png().toBuffer()));

/** Small, but of every kind that takes its own way through the steps. */
export const pictures = {
  'wide.jpg': await quadrants(97, 41).jpeg().toBuffer(),
  'turned.jpg': await quadrants(60, 35).withMetadata({ orientation: 6 }).jpeg().toBuffer(),
  'my café.png': await paint(33, 50, (x) => (x < 16 ? RED : [0, 0, 0, 0]))
    .png()
    .toBuffer(),
  'line.png': await quadrants(120, 1).png().toBuffer(),
  'dot.webp': await solid(1, 1, 'red').webp().toBuffer(),
  'moving.gif': await sharp(frames, { join: { animated: true } })
    .gif()
    .toBuffer(),
  'logo.svg': Buffer.from(
    '<svg xmlns="http://www.w3.org/2000/svg" width="30.5" height="20"><circle r="9" fill="red"/></svg>',
  ),
};

const oneOf = fc.constantFrom;
const between = (min, max) => fc.integer({ min, max });
const listOf = (item) => fc.uniqueArray(item, { minLength: 1, maxLength: 3 }).map(String);
const side = between(1, 140);
const picture = oneOf(...Object.keys(pictures));
const color = oneOf('red', 'fff', '#0000ff', '00ff0080', 'transparent');
const format = oneOf('jpeg', 'png', 'gif', 'webp', 'tiff', 'bmp');

/** A valid value for each parameter that shapes a picture. */
export const values = {
  width: side,
  height: side,
  maxWidth: side,
  maxHeight: side,
  allowUpsizing: fc.boolean(),
  constrain: fc.boolean(),
  pad: fc.boolean(),
  crop: fc.oneof(
    oneOf('resize', 'noresize', 'smart'),
    fc.tuple(between(-5, 30), between(-5, 30), side, side).map(String),
  ),
  focus: oneOf('0,0', '0.3,0.9', '1,1'),
  align: oneOf('left', 'center', 'right', 'near', 'far'),
  vAlign: oneOf('top', 'middle', 'bottom'),
  border: between(-6, 12),
  borderColor: color,
  bgColor: color,
  transparent: fc.boolean(),
  flip: oneOf('x', 'y', 'xy'),
  rotate: fc.oneof(
    oneOf(90, 180, -90, 45, 0.01),
    between(-7200, 7200).map((tenths) => tenths / 10),
  ),
  colorMode: oneOf('color', 'grayscale', 'sepia'),
  brightness: oneOf(0.5, 2),
  blur: oneOf(0.1, 2),
  overlayImage: picture,
  overlayMargin: between(-10, 40),
  text: oneOf('Hi', 'a b & c = 5%', '<b>Ag</b><br>é+y', 'שלום'),
  markup: fc.boolean(),
  fontSize: between(2, 24),
  fontColor: color,
  fontStyle: oneOf('bold', 'italic,underline'),
  antiAlias: fc.boolean(),
  format,
  formats: listOf(format),
  widths: listOf(side),
  densities: listOf(oneOf(0.5, 1, 1.5, 2, 3)),
  compression: between(0, 100),
};

/** Up to `most` of the parameters, with a value for each. */
export const someParameters = (most, least = 0) =>
  fc
    .tuple(fc.subarray(Object.keys(values), { minLength: least, maxLength: most }), fc.record(values))
    .map(([keys, all]) => Object.fromEntries(keys.map((key) => [key, all[key]])));

const { width, height, crop, border, rotate, text } = values;
const subject = fc.oneof({ arbitrary: fc.record({ image: picture }), weight: 5 }, fc.record({ text }));
const geometry = fc.record({ width, height, crop, border, rotate }, { requiredKeys: [] });

export const requests = fc.tuple(subject, geometry, someParameters(10)).map((parts) => Object.assign({}, ...parts));

/** What valid values can still be refused for. */
export const IMPOSSIBLE = /^(?:invalid-size|crop-outside|limit-exceeded)$/;
