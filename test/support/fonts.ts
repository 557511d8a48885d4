import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { createEngine } from '../../packages/core/src/index.ts';
import { makeFolder } from './folders.ts';
import { decode } from './pictures.ts';

const MODULES = path.join(import.meta.dirname, '../../node_modules');

export const fontPackages = {
  arabic: '@fontsource/noto-sans-arabic',
  dejaVu: 'dejavu-fonts-ttf',
  devanagari: '@fontsource/noto-sans-devanagari',
  emoji: 'twemoji-colr-font',
  icons: 'font-awesome',
  inter: '@fontsource-variable/inter',
  japanese: '@fontsource/sawarabi-gothic',
  lato: '@fontsource/lato',
  notoEmoji: '@infolektuell/noto-color-emoji',
  thai: '@fontsource/noto-sans-thai',
};

/** Each is written as Font takes it. */
export const fontFiles = {
  arabic: `${fontPackages.arabic}/files/noto-sans-arabic-arabic-400-normal.woff2`,
  arimo: '@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf',
  devanagari: `${fontPackages.devanagari}/files/noto-sans-devanagari-devanagari-400-normal.woff2`,
  inter: `${fontPackages.inter}/files/inter-latin-wght-normal.woff2`,
  japanese: `${fontPackages.japanese}/files/sawarabi-gothic-japanese-400-normal.woff2`,
  lato: `${fontPackages.lato}/files/lato-latin-400-normal.woff2`,
  latoWoff: `${fontPackages.lato}/files/lato-latin-400-normal.woff`,
  sans: 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf',
  serif: 'dejavu-fonts-ttf/ttf/DejaVuSerif.ttf',
  serifBold: 'dejavu-fonts-ttf/ttf/DejaVuSerif-Bold.ttf',
  serifBoldItalic: 'dejavu-fonts-ttf/ttf/DejaVuSerif-BoldItalic.ttf',
  serifItalic: 'dejavu-fonts-ttf/ttf/DejaVuSerif-Italic.ttf',
};

export const fontBytes = (file: string) => readFileSync(path.join(MODULES, file));

/** Where each table's record starts, by tag. */
export function tableRecords(font: Buffer) {
  const starts = Array.from({ length: font.readUInt16BE(4) }, (_, index) => 12 + index * 16);
  return new Map(starts.map((start) => [font.toString('latin1', start, start + 4), start]));
}

/** A TTC of these fonts. */
export function collectionOf(fonts: Buffer[]) {
  const header = Buffer.alloc(12 + fonts.length * 4);
  header.write('ttcf\0\x01\0\0', 'latin1');
  header.writeUInt32BE(fonts.length, 8);
  let start = header.length;
  const moved = fonts.map((original, index) => {
    const font = Buffer.concat([original], Math.ceil(original.length / 4) * 4);
    header.writeUInt32BE(start, 12 + index * 4);
    for (const record of tableRecords(font).values())
      font.writeUInt32BE(font.readUInt32BE(record + 8) + start, record + 8);
    start += font.length;
    return font;
  });
  return Buffer.concat([header, ...moved]);
}

/** The rectangle that holds every pixel that passes the test, and how many do. */
export function inkOf(image, isInk = (pixel) => pixel[3] > 0) {
  const ink = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity, count: 0 };
  for (let y = 0; y < image.height; y++) {
    for (let x = 0; x < image.width; x++) {
      if (!isInk(image.at(x, y))) continue;
      ink.left = Math.min(ink.left, x);
      ink.top = Math.min(ink.top, y);
      ink.right = Math.max(ink.right, x + 1);
      ink.bottom = Math.max(ink.bottom, y + 1);
      ink.count++;
    }
  }
  return { ...ink, width: ink.right - ink.left, height: ink.bottom - ink.top };
}

/** A site that has the font packages installed, as links, the way pnpm does. */
export async function textSite(files = {}, options = {}) {
  const root = makeFolder(files);
  for (const name of [...Object.values(fontPackages), '@expo-google-fonts/arimo']) {
    const link = path.join(root, 'node_modules', name);
    mkdirSync(path.dirname(link), { recursive: true });
    symlinkSync(path.join(MODULES, name), link, 'junction');
  }
  const engine = await createEngine({ root, ...options });
  /** The decoded result, with its plan and its bytes. An object gives a PNG unless it says otherwise. */
  async function draw(request) {
    const plan = await engine.plan(typeof request === 'string' ? request : { format: 'png', ...request });
    const { data: file } = await engine.render(plan);
    return { ...(await decode(file)), plan, file, warnings: plan.warnings.map(({ code }) => code) };
  }
  /** What is drawn, whichever files it came from. */
  const lettering = async (request) => (await engine.plan(request)).job.drawing.text;
  return { root, engine, draw, lettering };
}

/** A copy in which `change` has been at one table. */
export function altered(font: Buffer, tag: string, change) {
  const copy = Buffer.from(font);
  const record = tableRecords(copy).get(tag);
  const start = copy.readUInt32BE(record + 8);
  change(copy.subarray(start, start + copy.readUInt32BE(record + 12)), copy.subarray(record, record + 16));
  return copy;
}
