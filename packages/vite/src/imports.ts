import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describeImage, digestOf, ImageGenError, lineFinder, type Props, splitQuery } from '@imagegen/core';
import { standInFor } from '@imagegen/site';
import type { Plugin } from 'vite';
import { type Host, pageOf, splitId } from './host.ts';

const MARKER = /[?&]imagegen(?:=[^&]*)?(?:&|$)/;
const PREFIX = '\0imagegen-import:';

interface Import {
  /** As it is written, without the query. */
  specifier: string;
  file: string;
  parameters: Props;
  importer: string;
}

function lineOf({ importer, specifier }: Import): number | undefined {
  try {
    const source = readFileSync(importer, 'utf8');
    const index = source.indexOf(`${specifier}?`);
    return index === -1 ? undefined : lineFinder(source)(index);
  } catch {
    // The importer is a virtual module.
    return undefined;
  }
}

function notFound({ specifier }: Import): ImageGenError {
  const hint = 'An import names its file from the importing module, not from `sourceDirs`.';
  return new ImageGenError('file-not-found', `File not found: ${specifier}`, { hint });
}

/** `import photo from './x.jpg?width=200&imagegen'` */
export function importPlugin(host: Host): Plugin {
  // An id holds no path, so that a request to the dev server cannot name a file that nothing imports.
  const imports = new Map<string, Import>();
  return {
    name: 'imagegen:imports',
    enforce: 'pre',
    resolveId: {
      order: 'pre',
      filter: { id: /imagegen/ },
      async handler(source, importerId) {
        if (source.startsWith(PREFIX)) return source;
        // Vite gives index.html as the importer of whatever a browser asks for.
        if (!MARKER.test(source) || importerId === undefined || importerId.endsWith('.html')) return undefined;
        const { file: specifier, query } = splitId(source);
        const importer = splitId(importerId).file;
        const resolved = await this.resolve(specifier, importerId, { skipSelf: true });
        const file = resolved ? splitId(resolved.id).file : path.resolve(path.dirname(importer), specifier);
        const pairs = splitQuery(query).filter(({ name }) => name !== 'imagegen');
        const parameters = Object.fromEntries(pairs.map(({ name, value }) => [name, value]));
        const identity = [file, importer].map((each) => pageOf(each, host.session()));
        const id = PREFIX + digestOf(JSON.stringify([identity, parameters])).slice(0, 16);
        imports.set(id, { specifier, file, parameters, importer });
        return id;
      },
    },
    load: {
      filter: { id: /imagegen-import:/ },
      async handler(id) {
        const found = imports.get(id);
        if (!found) return undefined;
        const session = host.session();
        const { engine } = session;
        const origin = { file: found.importer, line: lineOf(found), page: pageOf(found.importer, session) };
        const parameters = { ...found.parameters, image: engine.sources.imports.admit(found.file) };
        // A stand-in costs one more pass over the module, and only an expression needs that.
        const outlet = session.outlet(origin, (fileName) =>
          host.assetExpression?.(fileName, this) ? standInFor(fileName) : host.assetUrl(fileName, this),
        );
        const fail = (error: ImageGenError): void => outlet.fail(existsSync(found.file) ? error : notFound(found));
        const { image } = await describeImage(engine, { parameters }, { ...outlet, fail });
        return `export default ${JSON.stringify(image)};`;
      },
    },
  };
}

export const isImportId = (id: string): boolean => id.startsWith(PREFIX);
