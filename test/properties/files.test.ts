import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect } from 'vitest';
import { readExif } from '../../packages/core/src/metadata/exif.ts';
import { readIptc } from '../../packages/core/src/metadata/iptc.ts';
import { rightsPacket } from '../../packages/core/src/metadata/rights.ts';
import { readXmp } from '../../packages/core/src/metadata/xmp.ts';
import { photo, scene, withGifXmp, withIptc, XMP } from '../support/camera.ts';
import { brickDrawings, svg } from '../support/drawings.ts';
import { writeFiles } from '../support/folders.ts';
import { asSequence, heic, nclx } from '../support/heif.ts';
import { apng, gamma, pngWith, rawProfile } from '../support/pngs.ts';
import { damagedCopies, property, soupOf, unlessRefused } from '../support/properties.ts';
import { siteWith } from '../support/sources.ts';
import { taggedPictures } from '../support/tagged.ts';
import { unusualTiffs } from '../support/tiffs.ts';

const { gen, root } = await siteWith({}, { limits: { sourcePixels: 100_000 } });
let count = 0;

/** `render-failed` would mean that one of our own readers has thrown. */
async function expectPictureOrRefusal(file, format = 'png') {
  const image = `file-${count++}`;
  writeFiles(root, { [`public/${image}`]: file });
  const refusals = /^(?:damaged-image|unsupported-image|limit-exceeded)$/;
  const result = await unlessRefused(gen.render({ image, format, width: 8, metadata: 'rights' }), refusals);
  if (result) expect((await sharp(result.data).metadata()).width).toBe(8);
  const info = await unlessRefused(gen.info(image, { location: true }), refusals);
  if (info) expect(info.color).toMatch(/^#[\da-f]{6}$/);
  return result;
}

const copiesOf = (...files) => damagedCopies(fc.constantFrom(...files.map((file) => Buffer.from(file))));
const animation = await apng([{ picture: scene(9) }, { picture: scene(9), blend: 1, dispose: 2 }], {
  chunks: [gamma(1)],
});
const jpeg = withIptc(await photo().jpeg().toBuffer(), [
  [5, 'Title'],
  [55, '20240517'],
  [60, '183005'],
]);
const { exif, iptc } = await sharp(jpeg).metadata();
const withProfiles = await pngWith(scene(), rawProfile('exif', exif), rawProfile('iptc', iptc, 'tEXt'));
const gif = withGifXmp(await scene().gif().toBuffer());

describe('whatever it is given, only an ImageGenError comes from the reader of', () => {
  const tagged = [...Object.values(taggedPictures), asSequence(taggedPictures['p3.avif'])];
  property('colour tags', 25, [copiesOf(...tagged)], (file) => expectPictureOrRefusal(file));
  property('animated PNGs', 25, [copiesOf(animation)], (file) => expectPictureOrRefusal(file, 'gif'));
  property('HEICs', 4, [copiesOf(heic({ tiles: 2, colors: [nclx(12, 13)], exif }))], (file) =>
    expectPictureOrRefusal(file),
  );
  property('TIFFs', 25, [copiesOf(...Object.values(unusualTiffs).map(([file]) => file))], (file) =>
    expectPictureOrRefusal(file),
  );
  property("a PNG's or GIF's metadata", 10, [copiesOf(withProfiles, gif)], (file) => expectPictureOrRefusal(file));
  property('SVGs', 25, [copiesOf(...Object.values(brickDrawings))], (file) => expectPictureOrRefusal(file));

  const css = soupOf(
    `{ } ( ) [ ; : , " \\ /* rect *{ :is( &amp; @media @layer @supports not --a: var(--a fill: color: transform: background:
     rotate( 1e999 5mm 50% calc( oklch( color-mix( light-dark( currentColor !important unset __proto__`.split(/\s+/),
  );
  property("an SVG's styles", 25, [css], (text) =>
    expectPictureOrRefusal(svg(`<style>${text}</style><rect width="9" height="9"/>`)),
  );
});

describe('garbled metadata', () => {
  const blocks = fc.oneof(copiesOf(exif, iptc, XMP), fc.uint8Array().map(Buffer.from));
  property('gives sound facts, or none', 600, [blocks], (block) => {
    for (const { takenAt, location, ...others } of [readExif(block), readIptc(block), readXmp(block)]) {
      if (takenAt) expect(Date.parse(takenAt)).not.toBeNaN();
      if (location) expect(Math.abs(location.latitude)).toBeLessThanOrEqual(90);
      const values = Object.values(others)
        .flat()
        .filter((value) => value !== undefined);
      expect(
        values.filter((value) => !(typeof value === 'string' ? /^[^\0]+$/.test(value) : value > 0 && value < Infinity)),
      ).toEqual([]);
    }
  });

  const edits = fc.array(fc.tuple(fc.nat(exif.length - 7), fc.nat(255)), { maxLength: 8 });
  property('never costs the picture', 15, [edits], async (changes) => {
    const file = Buffer.from(jpeg);
    for (const [at, value] of changes) file[jpeg.indexOf(exif) + 6 + at] = value;
    expect(await expectPictureOrRefusal(file)).toBeDefined();
  });
});

property(
  'any rights that are written are read back',
  100,
  [soupOf(['<', '&', ']]>', '"', '©', 'a', '&amp;'])],
  (text) => {
    const { title } = readIptc(
      Buffer.concat([Buffer.from([0x1c, 2, 5, 0, Buffer.byteLength(text) + 1]), Buffer.from(`x${text}`)]),
    );
    const rights = {
      creators: [title],
      copyright: title,
      credit: title,
      usageTerms: title,
      webStatement: title,
      licensorUrl: title,
    };
    expect(readXmp(rightsPacket(rights))).toMatchObject(rights);
  },
);
