// The site that the fault tests and the kill trial build. It needs no test runner.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { quadrants, solid } from './pictures.ts';

export const QUERIES = [
  'image=photo.jpg&width=300',
  'image=photo.jpg&width=120&format=webp',
  'image=photo.jpg&width=90&overlay=mark.png&format=png',
  'image=other.png&width=60&rotate=30',
  'text=Whole&format=png',
];

export const imagesOf = (queries) => queries.map((query) => `<img src="/ImageGen.ashx?${query}" alt="">`).join('\n');

const shared = {
  'src/assets/photo.jpg': await quadrants(400, 200).jpeg().toBuffer(),
  'src/assets/other.png': await solid(300, 300, 'teal').png().toBuffer(),
  'src/assets/mark.png': await solid(10, 10, 'black').png().toBuffer(),
  'src/style.css': 'body { background: url(/ImageGen.ashx?image=other.png&width=20) }',
  'public/old.html': imagesOf(['image=photo.jpg&width=30']),
};

/** The files of a site that names images in a page, a tag, a stylesheet and a public file. */
export function filesFor(tool, queries = QUERIES) {
  const body = `${imagesOf(queries)}\n<ImageGen image="photo.jpg" widths="50,100" alt="" />`;
  if (tool === 'vite') return { ...shared, 'index.html': `<link rel="stylesheet" href="/src/style.css">\n${body}` };
  const script = "import { ImageGen } from 'imagegen/components';\nimport '../style.css';";
  return { ...shared, 'src/pages/index.astro': `---\n${script}\n---\n${body}` };
}

export const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** Every file below a folder, hidden ones too, with the digest of its bytes. */
export function snapshot(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.join(entry.parentPath, entry.name));
  return Object.fromEntries(files.sort().map((file) => [path.relative(folder, file), digest(readFileSync(file))]));
}
