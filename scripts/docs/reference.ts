import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import sharp from 'sharp';
import { pageOf } from './page.ts';
import { drawCard, drawLayers, drawRows } from './pictures.ts';
import { readRows } from './rows.ts';

export const DOCS = path.join(import.meta.dirname, '../../docs');
const PAGE = 'parameters.md';

/** The parameter reference and the README's card as they should be, by path from the docs folder. */
export async function makeReference(): Promise<Map<string, Buffer>> {
  // The cache is new, so that the pictures show today's code.
  const cacheDir = await mkdtemp(path.join(tmpdir(), 'imagegen-docs-'));
  try {
    const entries = await drawRows(readRows(), cacheDir);
    const layers = await drawLayers(cacheDir);
    const pictures = [...entries.flatMap((entry) => entry.pictures), ...layers];
    return new Map([
      [PAGE, Buffer.from(pageOf(entries, layers))],
      ['card.jpg', await drawCard(cacheDir)],
      ...pictures.map(({ path: file, data }) => [file, data] as const),
    ]);
  } finally {
    await rm(cacheDir, { recursive: true, force: true });
  }
}

/** Another processor rounds otherwise, and a lossy encoder spreads that. A change to the drawing moves far more. */
const MAX_MEAN_DIFFERENCE = 1.5;
const MAX_DIFFERENCE = 64;

async function looksTheSame(...files: [Buffer, Buffer]): Promise<boolean> {
  const decode = (file: Buffer) => sharp(file).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  const [one, other] = await Promise.all([decode(files[0]), decode(files[1])]);
  if (one.info.width !== other.info.width || one.info.height !== other.info.height) return false;
  const differences = one.data.map((value, at) => Math.abs(value - (other.data[at] ?? 0)));
  const mean = differences.reduce((sum, each) => sum + each, 0) / differences.length;
  return mean <= MAX_MEAN_DIFFERENCE && differences.every((each) => each <= MAX_DIFFERENCE);
}

/** The files in `folder` that are missing, out of date or left over. */
export async function staleFiles(reference: Map<string, Buffer>, folder: string): Promise<string[]> {
  const pictures = path.join(folder, 'parameters');
  const present = existsSync(pictures) ? readdirSync(pictures).filter((name) => !name.startsWith('.')) : [];
  const stale = present.map((name) => `parameters/${name}`).filter((name) => !reference.has(name));
  for (const [name, wanted] of reference) {
    const file = path.join(folder, name);
    const found = existsSync(file) ? readFileSync(file) : undefined;
    const isFresh = found && (found.equals(wanted) || (name !== PAGE && (await looksTheSame(found, wanted))));
    if (!isFresh) stale.push(name);
  }
  return stale.sort();
}
