import path from 'node:path';
import { writeAtomically } from '@imagegen/core';
import { describeImport, parseImport, standInFor } from '@imagegen/site';
import type { Alias, Plugin } from 'vite';
import { type Host, splitId } from './host.ts';
import { type FoundImport, foundImport, keyOf, originOfImport } from './imports.ts';
import { STYLESHEET } from './transform.ts';

/** Twelve bytes, so that it has a base64 of its own. */
const LABEL = 'imagegen-key';
const INLINED = new RegExp(`data:[\\w/+-]+;base64,(${btoa(LABEL)}[\\w+/=]+)`, 'g');

/**
 * `url('./x.jpg?width=200&imagegen')`, wherever Sass, `@import` or Tailwind has brought it from.
 * Vite shows a stylesheet's URLs to aliases and to no plugin, and then reads the file that they lead to.
 * So an alias leads it to a note of ours, which it inlines, and which we then exchange for the picture's URL.
 */
export function stylesheetImportPlugin(host: Host): Plugin {
  const imports = new Map<string, FoundImport>();

  async function noteFor(source: string, importerId: string | undefined, folder: string): Promise<string | undefined> {
    const parsed = parseImport(source);
    if (!parsed || !importerId) return undefined;
    const importer = splitId(importerId).file;
    const found = foundImport(parsed, importer, await host.resolve(parsed.specifier, importer), host.session());
    const key = keyOf(found, host.session());
    const note = path.join(folder, `${key}.bin`);
    imports.set(LABEL + key, found);
    writeAtomically(note, LABEL + key);
    return `${note}?inline`;
  }

  return {
    name: 'imagegen:stylesheet-imports',
    configResolved({ resolve, environments, cacheDir }) {
      const resolveId = (source: string, importer?: string) =>
        noteFor(source, importer, path.join(cacheDir, 'imagegen'));
      // Vite awaits a resolver, though its type does not say so.
      const alias = { find: /^(?=.*[?&]imagegen\b)/, replacement: '', customResolver: resolveId as unknown } as Alias;
      const lists = new Set(
        [resolve, ...Object.values(environments).map((each) => each.resolve)].map(
          (each) => (each as typeof resolve).alias,
        ),
      );
      for (const list of lists) list?.unshift(alias);
    },
    transform: {
      filter: { id: STYLESHEET, code: btoa(LABEL) },
      async handler(code, id) {
        if (!STYLESHEET.test(id)) return undefined;
        const session = host.session();
        let css = code;
        for (const [inlined, note = ''] of code.matchAll(INLINED)) {
          const found = imports.get(atob(note));
          if (!found) continue;
          const outlet = session.outlet(originOfImport(found, session), standInFor);
          const { src } = await describeImport(found, found.file, session.engine, outlet);
          css = css.replace(inlined, () => src);
        }
        return css === code ? undefined : { code: css, map: null };
      },
    },
  };
}
