import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { anchorsOf, nodesOf, pages, ROOT } from '../support/docs.ts';

const linksOf = (page: string) =>
  nodesOf(page)
    .filter(({ url }) => url !== undefined && !/^[a-z]+:/.test(url))
    .map(({ url, position }) => {
      const [file, anchor] = decodeURIComponent(url).split('#');
      const target = file ? path.posix.join(path.posix.dirname(page), file) : page;
      return { target, anchor, label: `${page}:${position.start.line} ${url}` };
    });

/** By the folder's list, as some systems would find a name in another letter case. */
function exists(target: string): boolean {
  const file = path.join(ROOT, target);
  return existsSync(file) && readdirSync(path.dirname(file)).includes(path.basename(file));
}

test.each(pages)('the links and anchors of %s lead somewhere', (page) => {
  const leadsSomewhere = ({ target, anchor }) => exists(target) && (!anchor || anchorsOf(target).includes(anchor));
  const broken = linksOf(page).filter((link) => !leadsSomewhere(link));
  expect(broken.map(({ label }) => label)).toEqual([]);
});

test('the README links to every page', () => {
  expect(linksOf('README.md').map(({ target }) => target)).toEqual(expect.arrayContaining(pages.slice(1)));
});
