import { expect } from 'vitest';
import { createImageGen } from '../../packages/core/src/public.ts';
import { makeFolder } from './folders.ts';
import { decode, sketch } from './pictures.ts';

/** A project with these pictures in src/assets. A sharp image is saved in the format that its name says. */
export async function makeProject(pictures, files = {}) {
  const saved = Object.entries(pictures).map(async ([name, picture]) => [
    `src/assets/${name}`,
    Buffer.isBuffer(picture) ? picture : await picture.toFormat(name.split('.').at(-1)).toBuffer(),
  ]);
  return makeFolder({ ...Object.fromEntries(await Promise.all(saved)), ...files });
}

/** The public API, with results that come back decoded. */
export async function openStudio(options) {
  const gen = await createImageGen(options);

  async function draw(request) {
    const { data: file, ...plan } = await gen.render(request);
    const picture = await decode(file);
    expect([picture.size, picture.format], 'the file is as planned').toEqual([
      `${plan.width}x${plan.height}`,
      plan.format,
    ]);
    return { ...plan, ...picture, file, codes: plan.warnings.map(({ code }) => code) };
  }

  /** `expected` is a size and a sketch, such as `40x20 RG/BY`. The sketch sets the grid that is sampled. */
  async function expectPicture(request, expected) {
    const picture = await draw(request);
    const rows = expected.split(' ')[1].split('/');
    const tolerance = ['png', 'tiff'].includes(picture.format) ? 4 : 24;
    expect(`${picture.size} ${sketch(picture, rows[0].length, rows.length, tolerance)}`).toBe(expected);
    return picture;
  }

  return { gen, plan: gen.plan, draw, expectPicture };
}

export const makeStudio = async (pictures, options = {}) =>
  openStudio({ root: await makeProject(pictures), ...options });

export const warning = (code, words) => ({ code, message: expect.stringContaining(words) });

/** What an ImageGenError must be like. */
export const failure = (code, words) => ({
  name: 'ImageGenError',
  ...warning(code, words),
  hint: expect.stringMatching(/\w/),
});
