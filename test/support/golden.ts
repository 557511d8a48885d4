import { existsSync, mkdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { expect } from 'vitest';
import { decode } from './pictures.ts';

const FOLDER = path.join(import.meta.dirname, '../goldens');

/** Leaves room for another processor's rounding, but not for a pixel that has moved. */
const TOLERANCE = 8;

/** Compares with test/goldens/<name>.png. RENEW_GOLDENS=1 writes that file instead. */
export async function expectGolden(name: string, data: Buffer) {
  const [golden, actual] = [`${name}.png`, `${name}.actual.png`].map((file) => path.join(FOLDER, file));
  mkdirSync(path.dirname(golden), { recursive: true });
  await sharp(data)
    .png()
    .toFile(process.env.RENEW_GOLDENS ? golden : actual);
  expect(existsSync(golden), `${golden} is missing. Run with RENEW_GOLDENS=1, and look at it.`).toBe(true);

  const [wanted, found] = await Promise.all([decode(golden), decode(data)]);
  expect(found.size, `See ${actual}`).toBe(wanted.size);
  const differing = found.data.filter((value, at) => Math.abs(value - wanted.data[at]) > TOLERANCE).length;
  expect(differing, `See ${actual}`).toBe(0);
  rmSync(actual, { force: true });
}
