// The rule for every source: it looks as Chromium shows it, or it gets a warning.
import sharp from 'sharp';
import { afterAll, expect, test } from 'vitest';
import { launchBrowser } from '../support/browser.ts';
import { brickDrawings, lossyDrawings, svg } from '../support/drawings.ts';
import { BLUE, paint, RED } from '../support/pictures.ts';
import { apng, gamma } from '../support/pngs.ts';
import { makeStudio } from '../support/studio.ts';
import { stripes, taggedPictures } from '../support/tagged.ts';

const shape = (style, root?) => svg(`<rect x="8" y="8" width="30" height="20" fill="red" style="${style}"/>`, root);
const SIZE = 'width="64" height="48"';

const drawings = {
  ...brickDrawings,
  ...Object.fromEntries(Object.entries(lossyDrawings).map(([name, [content]]) => [name, content])),
  millimetres: shape('stroke:blue;stroke-width:2mm', 'width="25.4mm" height="0.5in"'),
  'relative-units': svg('<rect width="2rem" height="1em"/><rect y="50vh" width="25vw" height="10Q"/>'),
  turned: shape('transform:translate(10%,5px) rotate(20deg) skewX(5deg);transform-origin:right bottom'),
  mirrored: shape('transform:rotateY(180deg) translate3d(4px,0,0);transform-origin:50% 50%'),
  shadowed: shape('filter:drop-shadow(4px 4px 0 oklch(50% 0.1 250))'),
  'root-turned': shape(
    '',
    `${SIZE} viewBox="4 4 40 40" style="transform:translateX(8px) rotate(90deg);background:tan"`,
  ),
  'root-faded': shape('', `${SIZE} style="opacity:.5;background:#00f8"`),
  'wide-gamut': shape('fill:color(display-p3 0 1 0 / 0.5)'),
  ...Object.fromEntries(
    ['light', 'dark'].map((scheme) => [
      `system-colors-${scheme}`,
      svg(
        ['ButtonFace', 'Field', 'GrayText', 'LinkText', 'Mark', 'VisitedText', 'window', 'windowText']
          .map((color, at) => `<rect x="${8 * at}" width="8" height="48" fill="${color}"/>`)
          .join(''),
        `${SIZE} style="color-scheme:${scheme}"`,
      ),
    ]),
  ),
  'turned-pattern': svg(
    `<pattern id="p" width="16" height="16" patternUnits="userSpaceOnUse" patternTransform="rotate(90)" transform-origin="4 0">
     <rect width="8" height="16"/></pattern><rect width="64" height="48" fill="url(#p)"/>`,
  ),
  keywords: svg(
    '<g fill="red"><rect width="30" height="20" fill="blue" style="fill:unset"/><circle r="9" style="FILL:initial"/></g>',
  ),
};
const files = {
  ...Object.fromEntries(Object.entries(drawings).map(([name, text]) => [`${name}.svg`, Buffer.from(text)])),
  ...taggedPictures,
  'hidden.png': await apng([{ picture: paint(64, 48, () => RED) }], { hidden: paint(64, 48, () => BLUE) }),
  'linear-frame.png': await apng([{ picture: stripes() }], { hidden: paint(64, 48, () => BLUE), chunks: [gamma(1)] }),
};
const WARNED = [...Object.keys(lossyDrawings).map((name) => `${name}.svg`), 'pq.png', 'hlg.png', 'pq.avif', 'hlg.avif'];

const { draw } = await makeStudio(files);
const browser = await launchBrowser(['--force-color-profile=srgb']);
const page = await browser.newPage();
afterAll(() => browser.close());

/** On white, at its own size. */
function drawInChromium(name) {
  const url = `data:image/${name.split('.').at(-1).replace('svg', 'svg+xml')};base64,${files[name].toString('base64')}`;
  return page.evaluate(async (src) => {
    const image = Object.assign(new Image(), { src });
    await image.decode();
    const { width, height } = image;
    const context = new OffscreenCanvas(width, height).getContext('2d');
    context.fillStyle = 'white';
    context.fillRect(0, 0, width, height);
    context.drawImage(image, 0, 0);
    return { size: `${width}x${height}`, data: [...context.getImageData(0, 0, width, height).data] };
  }, url);
}

test.each(Object.keys(files))('%s', async (image) => {
  const [ours, theirs] = await Promise.all([draw({ image, format: 'png' }), drawInChromium(image)]);
  const data = await sharp(ours.file).flatten({ background: 'white' }).ensureAlpha().raw().toBuffer();
  const difference = data.reduce((sum, value, at) => sum + Math.abs(value - theirs.data[at]), 0) / data.length;
  expect([ours.size, ours.warnings.length]).toEqual([theirs.size, WARNED.includes(image) ? 1 : 0]);
  // In levels, on average. The two smooth an edge differently.
  if (ours.warnings.length === 0) expect(difference).toBeLessThan(1);
});
