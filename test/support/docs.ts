import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fromMarkdown } from 'mdast-util-from-markdown';

export const ROOT = path.join(import.meta.dirname, '../..');

const guides = readdirSync(path.join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
export const pages = ['README.md', ...guides.map((name) => `docs/${name}`)];

const flatten = (node) => [node, ...(node.children ?? []).flatMap(flatten)];

const parsed = new Map();

/** Every node of a Markdown file, in order. */
export function nodesOf(page: string) {
  if (!parsed.has(page)) parsed.set(page, flatten(fromMarkdown(readFileSync(path.join(ROOT, page), 'utf8'))));
  return parsed.get(page);
}

/** As GitHub makes them from the headings. */
export function anchorsOf(page: string): string[] {
  const slugs = nodesOf(page)
    .filter(({ type }) => type === 'heading')
    .map((heading) => flatten(heading).map(({ value }) => value ?? ''))
    .map((words) => words.join('').toLowerCase())
    .map((text) => text.replace(/[^\p{L}\p{N} _-]/gu, '').replaceAll(' ', '-'));
  return slugs.map((slug, at) => {
    const earlier = slugs.slice(0, at).filter((each) => each === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}
