import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { createEngine, joinQuery, objectPairs } from '../../packages/core/src/index.ts';
import { makeFolder } from '../support/folders.ts';
import { inkOf } from '../support/fonts.ts';
import { BLUE, decode, GREEN, paint, quadrants, RED, solid } from '../support/pictures.ts';

const frames = await Promise.all(['red', 'blue'].map((color) => solid(40, 30, color).png().toBuffer()));

const root = makeFolder({
  'src/assets/photo.jpg': await quadrants(1000, 667).jpeg().toBuffer(),
  'src/assets/white.png': await solid(800, 600, 'white').png().toBuffer(),
  'src/assets/small.png': await quadrants(90, 61).png().toBuffer(),
  'src/assets/clear.png': await paint(100, 100, (x) => (x < 50 ? RED : [0, 0, 0, 0]))
    .png()
    .toBuffer(),
  'src/assets/mark.png': await quadrants(40, 20).png().toBuffer(),
  'src/assets/logo.svg':
    '<svg xmlns="http://www.w3.org/2000/svg" width="10" height="10"><rect width="5" height="10" fill="red"/></svg>',
  'src/assets/moving.gif': await sharp(frames, { join: { animated: true } })
    .gif()
    .toBuffer(),
});
const engine = await createEngine({
  root,
  classes: {
    thumb: { width: 200, height: 200, crop: 'resize' },
    listed: { width: 200, widths: [100, 400] },
    fluid: { widths: [100, 400], formats: ['webp', 'jpeg'] },
    loose: { widths: [100, 400], formats: ['webp', 'jpeg'], overridesQueryString: false },
    jpeg: { format: 'jpeg' },
    bounded: { maxWidth: 500 },
    marked: { overlay: 'mark.png', overlayMargin: 10 },
    signed: { text: 'Ours' },
  },
});

const setOf = (request) => engine.planSet({ image: 'photo.jpg', ...request });
const summary = (candidates) => candidates.map(({ plan, descriptor }) => `${descriptor} ${plan.width}x${plan.height}`);
const pixelsOf = async (plan) => decode((await engine.render(plan)).data);
const codesOf = (set) => set.src.warnings.map(({ code }) => code);
const everyCandidate = (set) => [set, ...set.sources].flatMap(({ candidates }) => candidates);

describe('sizes', () => {
  test.each([
    [{}, '1000x667', []],
    [{ widths: [600, 300, 300] }, '600x400', ['300w 300x200', '600w 600x400']],
    [{ widths: '300w, 600px', width: 450 }, '450x300', ['300w 300x200', '600w 600x400']],
    [{ widths: [500, 1600, 2400] }, '1000x667', ['500w 500x334', '1000w 1000x667']],
    [{ widths: [500, 1600], width: 2000 }, '2000x1334', ['500w 500x334', '1000w 1000x667']],
    [{ widths: [300, 900], maxWidth: 700 }, '700x467', ['300w 300x200', '700w 700x467']],
    [{ widths: [150, 900], width: 150, maxHeight: 200 }, '150x100', ['150w 150x100', '300w 300x200']],
    [{ widths: [100, 900], width: 200, height: 200, crop: 'resize' }, '200x200', ['100w 100x100', '667w 667x667']],
    [{ widths: [100, 2000], width: 200, height: 200, pad: true }, '200x200', ['100w 100x100', '1000w 1000x1000']],
    [{ widths: [100, 900], width: 200, height: 200 }, '200x200', ['100w 100x100', '667w 667x667']],
    [{ widths: [100, 900], width: 200, height: 100, crop: 'noresize' }, '200x100', ['100w 100x50', '200w 200x100']],
    [{ widths: [100, 900], crop: '0,0,400,100' }, '400x100', ['100w 100x25', '400w 400x100']],
    [{ widths: [200, 400], rotate: 90 }, '400x600', ['200w 200x300', '400w 400x600']],
    [{ widths: [160, 320], border: 10 }, '320x220', ['160w 160x110', '320w 320x220']],
    [{ widths: [160, 320], border: -10 }, '320x207', ['160w 160x103', '320w 320x207']],
    [{ densities: [1, 1.5, 2], width: 300 }, '300x200', ['1x 300x200', '1.5x 450x300', '2x 600x400']],
    [{ densities: '2x 3x 4x', width: 400 }, '400x267', ['2x 800x534', '2.5x 1000x667']],
    [{ densities: [2], height: 101 }, '151x101', ['2x 303x202']],
    [{ densities: [1, 2] }, '1000x667', ['1x 1000x667']],
    [{ densities: [1, 2], width: 1200 }, '1200x800', ['1x 1200x800']],
    [{ densities: [1, 3], width: 300, maxWidth: 400 }, '300x200', ['1x 300x200', '1.333x 400x267']],
    [{ image: undefined, text: 'Hi', densities: [1, 3] }, '55x50', ['1x 55x50', '3x 165x150']],
    [{ image: undefined, text: 'Hi', widths: [110, 220] }, '220x200', ['110w 110x100', '220w 220x200']],
  ])('%j', async (request, src, candidates) => {
    const set = await setOf(request);
    expect([`${set.src.width}x${set.src.height}`, summary(set.candidates)]).toEqual([src, candidates]);
    expect(codesOf(set)).toEqual([]);
  });

  test('a candidate is the same file as a request for its size, whatever else is in the set', async () => {
    for (const [request, plain] of [
      [{ widths: [333, 700] }, { width: 333 }],
      [{ widths: [333, 901] }, { width: 333 }],
      [{ widths: [333], height: 50 }, { width: 333 }],
      [
        { densities: [2], width: 90, height: 90, crop: 'resize', focus: [0.4, 0.5] },
        { width: 180, height: 180, crop: 'resize', focus: [0.4, 0.5] },
      ],
    ]) {
      expect((await setOf(request)).candidates[0].plan.fileName).toBe((await setOf(plain)).src.fileName);
    }
  });

  test('with no size, src is the widest candidate, and has its border, text and overlay at their own size', async () => {
    const dressed = { border: 4, text: 'Hi', overlay: 'mark.png' };
    const set = await setOf({ widths: [200, 400], ...dressed });
    expect(set.src.fileName).toBe(set.candidates[1].plan.fileName);
    expect(set.src.fileName).toBe((await setOf({ width: 400, ...dressed })).src.fileName);
  });

  test('border, text, overlay and margin scale with the box', async () => {
    const { candidates } = await setOf({
      ...{ image: 'white.png', width: 400, densities: [0.5, 1, 2], border: 8, borderColor: 'black', vAlign: 'top' },
      ...{ text: '\n\nH', fontColor: 'ff00ff', overlay: 'mark.png', overlayMargin: 20 },
    });
    const measures = await Promise.all(
      candidates.map(async ({ plan }) => {
        const image = await pixelsOf(plan);
        const inside = inkOf(image, ([r, g, b]) => r + g + b > 0);
        const letter = inkOf(image, ([r, g, b]) => r > 250 && b > 250 && g < 128);
        const mark = inkOf(image, ([r, g, b]) => Math.min(r, g, b) < 128 && Math.abs(r - b) + g > 200 && g !== b);
        return [inside.left, letter.left, letter.top, letter.height, mark.left, mark.top, mark.width, mark.height];
      }),
    );
    const [half, whole, double] = measures;
    expect([whole[0], ...whole.slice(4)]).toEqual([8, 20, 20, 40, 20]);
    for (const [index, measure] of whole.entries()) {
      expect(Math.abs(half[index] - measure / 2)).toBeLessThanOrEqual(1);
      expect(Math.abs(double[index] - measure * 2)).toBeLessThanOrEqual(1);
    }
  });

  test('a picture that is padded without upsizing keeps its share of the box', async () => {
    const request = {
      image: 'small.png',
      width: 300,
      height: 300,
      pad: true,
      allowUpsizing: false,
      widths: [100, 600],
    };
    const { candidates } = await setOf(request);
    expect(summary(candidates)).toEqual(['100w 100x100', '300w 300x300']);
    expect(inkOf(await pixelsOf(candidates[0].plan))).toMatchObject({ left: 35, width: 30, height: 20 });
  });

  test('an SVG is sharp at any size, as a picture and as an overlay, unless upsizing is off', async () => {
    const asOverlay = { image: 'white.png', width: 10, height: 10, overlay: 'logo.svg', densities: [20] };
    for (const request of [{ image: 'logo.svg', widths: [200] }, asOverlay]) {
      const image = await pixelsOf((await setOf(request)).candidates[0].plan);
      expect(inkOf(image, (pixel) => String(pixel) === String(RED))).toMatchObject({ width: 100, height: 200 });
    }
    const { candidates } = await setOf({ image: 'logo.svg', widths: [200], allowUpsizing: false });
    expect(summary(candidates)).toEqual(['10w 10x10']);
  });

  test('all the files of a set come from one draw of {random}', async () => {
    for (let round = 0; round < 10; round++) {
      const set = await setOf({ image: '{random}', widths: [4, 8], formats: ['webp', 'jpeg'] });
      const plans = [set.src, await set.placeholder('color'), ...everyCandidate(set).map(({ plan }) => plan)];
      expect(new Set(plans.map(({ job }) => job.inputs.source.path)).size).toBe(1);
    }
  });

  test('a candidate past a limit is refused by the plan', async () => {
    for (const densities of [1000, '9'.repeat(308)]) {
      await expect(engine.planSet({ text: 'Hi', densities })).rejects.toMatchObject({ code: 'limit-exceeded' });
    }
  });

  test.each([
    [{ widths: '300,wide' }, 'invalid-value'],
    [{ densities: [0, 1] }, 'invalid-value'],
    [{ formats: 'avif,heic' }, 'invalid-value'],
    [{ widths: [300], densities: [2] }, 'unused-parameter'],
    [{ formats: ['avif', 'jpeg'], format: 'png' }, 'unused-parameter'],
  ])('%j gets a warning', async (request, code) => {
    expect(codesOf(await setOf(request))).toEqual([code]);
  });
});

describe('formats', () => {
  test('the last is the img, and the others are sources with the same sizes', async () => {
    const set = await setOf({ widths: [40, 80], formats: ['avif', 'JPG', 'webp', 'jpeg'] });
    expect(set.sources.map(({ contentType }) => contentType)).toEqual(['image/avif', 'image/webp']);
    const images = await Promise.all(everyCandidate(set).map(({ plan }) => pixelsOf(plan)));
    expect(images.map(({ format, width }) => `${format} ${width}`).join()).toBe(
      'jpeg 40,jpeg 80,avif 40,avif 80,webp 40,webp 80',
    );
    expect(everyCandidate(set).map(({ plan }) => plan.job.drawing.quality)).toEqual([90, 90, 50, 50, 80, 80]);
  });

  test('without a srcset, a source has one candidate and the img has none', async () => {
    const set = await setOf({ width: 60, formats: ['webp', 'png'] });
    expect([set.src.format, set.candidates, summary(set.sources[0].candidates)]).toEqual(['png', [], [' 60x40']]);
  });

  test.each([
    [['png', 'tiff'], BLUE, BLUE],
    [['tiff', 'png'], BLUE, [0, 0, 0, 0]],
    [
      ['gif', 'png'],
      [0, 0, 0, 0],
      [0, 0, 0, 0],
    ],
  ])('%j are flattened when they or the last are opaque', async (formats, inSource, inImg) => {
    const set = await setOf({ image: 'clear.png', bgColor: 'blue', formats });
    const images = await Promise.all([set.sources[0].candidates[0].plan, set.src].map(pixelsOf));
    expect(images.map(({ at }) => (at(90, 50)[3] === 0 ? [0, 0, 0, 0] : at(90, 50)))).toEqual([inSource, inImg]);
  });

  test.each([
    ['avif,png,webp,gif', ['image/webp']],
    ['avif,png', ['image/avif']],
  ])('of %s, an animation keeps %j', async (formats, types) => {
    const { sources } = await setOf({ image: 'moving.gif', formats });
    expect(sources.map(({ contentType }) => contentType)).toEqual(types);
  });
});

describe('classes', () => {
  test.each([
    [{ class: 'thumb', widths: [600] }, []],
    [{ class: 'thumb', densities: [3] }, []],
    [{ class: 'listed', widths: [900] }, ['100w', '400w']],
    [{ class: 'fluid', densities: [3] }, ['100w', '400w']],
    [{ class: 'fluid', format: 'png' }, ['100w', '400w']],
    [{ class: 'jpeg', formats: ['png'] }, []],
  ])('%j is no way round the class', async (request, descriptors) => {
    const set = await setOf(request);
    expect(codesOf(set)).toEqual(['overridden-by-class']);
    expect(set.candidates.map(({ descriptor }) => descriptor)).toEqual(descriptors);
    expect(set.src.fileName).toBe((await setOf({ class: request.class })).src.fileName);
  });

  test('a request wins over a class that does not lock, also by the other parameter of a pair', async () => {
    const set = await setOf({ class: 'loose', width: 100, densities: [2], format: 'png' });
    expect([summary(set.candidates), set.src.format, set.sources, codesOf(set)]).toEqual([
      ['2x 200x133'],
      'png',
      [],
      [],
    ]);
  });

  test('a maximum bounds what a request lists', async () => {
    expect(summary((await setOf({ class: 'bounded', widths: [900] })).candidates)).toEqual(['500w 500x334']);
  });

  test.each([
    [{ class: 'marked', width: 10, densities: [100] }, 10],
    [{ class: 'marked', width: 10, widths: [1000] }, 10],
    [{ class: 'signed', text: 'Ours', width: 10, widths: [1000] }, 10],
    [{ class: 'marked', width: 100, widths: [1000] }, 1000],
    [{ class: 'signed', width: 200, widths: [1000] }, 1000],
  ])('%j cannot scale a watermark out of the picture', async (request, width) => {
    expect((await setOf(request)).candidates.map(({ plan }) => plan.width)).toEqual([width]);
  });
});

describe('live URLs', () => {
  test.each([
    'class=thumb&candidate=600w.jpeg',
    'class=thumb&widths=600&candidate=600w.jpeg',
    'class=listed&candidate=400w.png',
    'class=listed&candidate=2x.jpeg',
    'class=jpeg&candidate=png',
  ])('%s names nothing that the set has', async (query) => {
    await expect(engine.plan(`image=photo.jpg&${query}`)).rejects.toMatchObject({ code: 'no-candidate' });
  });

  const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
  const length = fc.integer({ min: 1, max: 160 });
  const requests = fc.record({
    image: fc.constantFrom('small.png', 'small.png', 'mark.png', undefined),
    text: optional(fc.constant('Hi')),
    fontSize: fc.constant(8),
    ...Object.fromEntries(['width', 'height', 'maxWidth', 'maxHeight'].map((key) => [key, optional(length)])),
    crop: optional(fc.constantFrom('resize', 'smart', 'noresize', '5,5,30,11')),
    pad: fc.boolean(),
    constrain: fc.boolean(),
    allowUpsizing: fc.boolean(),
    border: optional(fc.integer({ min: -4, max: 6 })),
    rotate: optional(fc.constantFrom(90, 180, 30, -100)),
    overlay: optional(fc.constant('mark.png')),
    widths: optional(fc.array(length, { maxLength: 3 })),
    densities: optional(fc.array(fc.constantFrom(0.1, 0.5, 1, 1.5, 3), { maxLength: 3 })),
    formats: fc.constantFrom(undefined, ['tiff', 'png']),
  });

  test('every candidate has a URL, its true size and descriptor, and keeps within the maximum', async () => {
    let checked = 0;
    const check = async (request) => {
      const set = await engine.planSet(request).catch((error) => {
        expect(['no-image', 'invalid-size']).toContain(error.code);
      });
      if (!set) return;
      expect((await engine.plan(request)).fileName).toBe(set.src.fileName);
      expect(new Set(set.candidates.map(({ descriptor }) => descriptor)).size).toBe(set.candidates.length);
      for (const { plan, descriptor, selector } of everyCandidate(set)) {
        expect((await engine.plan(joinQuery(objectPairs({ ...request, ...selector })))).fileName).toBe(plan.fileName);
        expect(plan.width).toBeLessThanOrEqual(request.maxWidth ?? Infinity);
        expect(plan.height).toBeLessThanOrEqual(request.maxHeight ?? Infinity);
        if (descriptor.endsWith('w')) expect(descriptor).toBe(`${plan.width}w`);
      }
      const placeholder = await set.placeholder('blur');
      for (const plan of [...set.candidates.map((each) => each.plan), ...(placeholder ? [placeholder] : [])]) {
        expect((await pixelsOf(plan)).size).toBe(`${plan.width}x${plan.height}`);
        checked++;
      }
    };
    await fc.assert(fc.asyncProperty(requests, check), { seed: 1, numRuns: 120 });
    expect(checked).toBeGreaterThan(100);
  });
});

test('a candidate shows what src shows', async () => {
  const request = {
    image: 'small.png',
    width: 30,
    height: 60,
    crop: 'resize',
    align: 'right',
    flip: 'y',
    widths: [10],
  };
  const { at } = await pixelsOf((await setOf(request)).candidates[0].plan);
  expect([at(5, 2), at(5, 17)]).toEqual([[255, 255, 0, 255], GREEN]);
});
