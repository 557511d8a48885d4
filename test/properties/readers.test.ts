import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { measureBmp, openBmp } from '../../packages/core/src/codecs/bmp.ts';
import { createEngine } from '../../packages/core/src/index.ts';
import { parameterNames } from '../../packages/core/src/params/table.ts';
import { bitmap } from '../support/bitmaps.ts';
import { configOf, writeFiles } from '../support/folders.ts';
import { decode } from '../support/pictures.ts';
import { damagedCopies, property, soupOf, unlessRefused } from '../support/properties.ts';
import { pictures, values } from '../support/requests.ts';
import { makeProject } from '../support/studio.ts';

const words = (text) => text.split(' ');
const BUILT_IN_NAMES = words('__proto__ constructor toString prototype');
const NUMBERS = words(`0 1 7 -1 -0 .5 0.0000001 1e9 99999999999 ${'9'.repeat(308)} -${'9'.repeat(308)} NaN`);
const ODD = [' ', '\0', '\n', '\ud800', '\uFEFF', '\u202E', '\u200D', '\u0301'];

const root = await makeProject(pictures);
const limits = { resultPixels: 100_000 };
const engine = await createEngine({ root, limits, classes: { big: { fontSize: 40 } } });

function expectSound({ fileName, width, height }) {
  expect(fileName).toMatch(/^[a-z\d][\w-]*\.[\da-f]{16}\.[a-z]+$/i);
  expect([width, height].filter((side) => Number.isInteger(side) && side >= 1)).toEqual([width, height]);
}

async function expectPlanOrRefusal(request, on = engine) {
  const set = await unlessRefused(on.planSet(request));
  for (const plan of set ? [set.src, ...set.candidates.map((each) => each.plan)] : []) expectSound(plan);
  return set?.src;
}

// Installed fonts differ between machines, and are slow to list.
const names = fc.constantFrom(...parameterNames.filter((name) => name !== 'font'), ...BUILT_IN_NAMES);
const oddValue = soupOf(
  [...NUMBERS, ...BUILT_IN_NAMES, ...ODD, ...words('% %u %ud800 %ff %00 + , ; : # ? / \\ .. ( [ {first} px')],
  3,
);
const anyValue = fc.oneof(oddValue, fc.constantFrom(...NUMBERS), ...Object.values(values));
const pair = fc.oneof(
  fc.tuple(names, anyValue),
  fc.tuple(names, fc.constantFrom(...NUMBERS)),
  fc.constantFrom(...Object.keys(values)).chain((key) => fc.tuple(fc.constant(key), values[key])),
);
const pairs = fc.array(pair, { maxLength: 6 });

describe('whatever it is given, only an ImageGenError comes from the reader of', () => {
  const subject = fc.constantFrom('', 'image=wide.jpg&', 'image=logo.svg&', 'text=a&');
  property('queries', 600, [subject, pairs], (start, pairs) =>
    expectPlanOrRefusal(start + pairs.map((each) => each.join('=')).join('&')),
  );

  const anything = fc.anything({ withBigInt: true, withNullPrototype: true, withDate: true, maxDepth: 1 });
  property('objects', 300, [fc.dictionary(names, fc.oneof(anyValue, anything), { maxKeys: 4 })], (object) =>
    expectPlanOrRefusal({ image: 'wide.jpg', ...object }),
  );

  const markup = soupOf([
    ...words('< > </ /> <b> </b> <i> </I> <br> <big> </big> <font </font> <constructor> " = \\r\\n'),
    ...words('& &amp; &# &#0; &#xD800; &#1114112; &#10; &shy; &nbsp; ; a fi word שלום 😀 写'),
    ...[' name="Arial">', '\t', '\r', '\u2028', '\u2067', '\u2069', ...ODD],
  ]);
  const box = fc.record({ width: values.width, markup: fc.boolean() }, { requiredKeys: [] });
  property('markup', 100, [markup, box], async (text, box) => {
    const plan = await expectPlanOrRefusal({ text, ...box, fontSize: 6, format: 'png' });
    if (plan) expect((await decode((await engine.render(plan)).data)).size).toBe(`${plan.width}x${plan.height}`);
  });

  const xml = soupOf(
    [
      ...words('< > /> </ " = & &#0; &#x110000; <!-- --> <![CDATA[ ]]> <? ?> <!DOCTYPE [ ] <__proto__/> <a:b/> #text'),
      ...words('</Class> </Font> <Width> </Width> <Filename> </Filename> <Registration/> <HideDomains/> <Class'),
      ...['<Class Name="default">', '<Class Folder="[a|(">', '<Font Name="a">', ' Name="a"', ' __proto__="a"', ...ODD],
    ],
    8,
  );
  const element = pair.map(([name, value]) => `<${name}>${value}</${name}>`);
  const wellFormed = fc.array(element).map((body) => configOf(`<Class Name="default">${body.join('\n')}</Class>`));
  const declared = fc.constantFrom(
    ...words('utf-8 utf-16 utf-32 windows-1251 shift_jis hex base64 _internal none'),
    ...BUILT_IN_NAMES,
  );
  const saved = fc
    .tuple(declared, wellFormed, fc.constantFrom('utf8', 'latin1', 'utf16le'))
    .map(([name, text, encoding]) =>
      Buffer.from(`<?xml version="1.0" encoding="${name}"?><!-- é -->${text}`, encoding),
    );
  const configs = fc.oneof(xml, xml.map(configOf), wellFormed, saved, damagedCopies(saved), fc.uint8Array());
  property('configs', 250, [configs], async (config) => {
    writeFiles(root, { 'any.config': config });
    await expectPlanOrRefusal('image=wide.jpg', await createEngine({ root, limits, config: 'any.config' }));
  });

  const bytes = (length) => fc.array(fc.oneof(fc.nat(255), fc.nat(3)), { minLength: length, maxLength: length });
  const bitmaps = fc
    .record({
      width: fc.integer({ min: 1, max: 4 }),
      height: fc.integer({ min: 1, max: 2 }),
      header: fc.constantFrom(12, 40, 56, 124),
      coding: fc.constantFrom([1, 0], [4, 0], [4, 2], [8, 0], [8, 1], [16, 0], [16, 3], [24, 0], [32, 3], [32, 6]),
      masks: fc.array(fc.constantFrom(0, 1, 0xff, 0x7e0, 0x3ff00000, -1, 5), { minLength: 4, maxLength: 4 }),
      palette: fc.array(bytes(3), { minLength: 1 }),
      rows: fc.tuple(bytes(16), bytes(16)),
    })
    .map(({ coding: [depth, compression], masks, ...rest }) =>
      bitmap({ ...rest, depth, compression, masks: compression > 2 ? masks : [] }),
    );
  property('BMPs', 600, [fc.oneof(bitmaps, damagedCopies(bitmaps))], async (file) => {
    const size = await unlessRefused((async () => measureBmp(file, 'x.bmp'))());
    if (!size || size.width * size.height > limits.resultPixels) return;
    const image = await unlessRefused(openBmp(file, 'x.bmp'));
    if (image) expect((await image.raw().toBuffer()).length % (size.width * size.height)).toBe(0);
  });
});
