import { readFileSync } from 'node:fs';
import { parse } from '@babel/parser';
import type { ObjectExpression } from '@babel/types';
import { findParamKey, type ParamKey } from '../../packages/core/src/params/table.ts';

/** What the doc comment of a row of the parameter table says. */
export interface Row {
  key: ParamKey;
  description: string;
  /** The query of each `@example`. */
  examples: string[];
}

const FOLDER = new URL('../../packages/core/src/params/', import.meta.url);

/** The rows of an object, and in their places those of each object that it spreads: `textRows` is in text-rows.ts. */
function rowsIn(file: string, name: string): ObjectExpression['properties'] {
  const source = readFileSync(new URL(file, FOLDER), 'utf8');
  const { body } = parse(source, { sourceType: 'module', plugins: ['typescript'], sourceFilename: file }).program;
  const statements = body.map((node) => (node.type === 'ExportNamedDeclaration' ? node.declaration : node));
  for (const { id, init } of statements.flatMap((node) =>
    node?.type === 'VariableDeclaration' ? node.declarations : [],
  )) {
    const value = init?.type === 'TSAsExpression' ? init.expression : init;
    if (id.type !== 'Identifier' || id.name !== name || value?.type !== 'ObjectExpression') continue;
    return value.properties.flatMap((row) => {
      const spread = row.type === 'SpreadElement' && row.argument.type === 'Identifier' && row.argument.name;
      return spread ? rowsIn(`${spread.replace(/[A-Z]/g, '-$&').toLowerCase()}.ts`, spread) : row;
    });
  }
  throw new Error(`${file} has no \`${name}\` object.`);
}

export function readRows(): Row[] {
  return rowsIn('table.ts', 'parameters').map((row) => {
    const key = row.type === 'ObjectProperty' && row.key.type === 'Identifier' && findParamKey(row.key.name);
    const comment = row.leadingComments?.at(-1)?.value.replace(/(^|\s*\n)\s*\* ?/g, ' ') ?? '';
    const [description, ...examples] = comment.split('@example').map((part) => part.trim());
    if (!key || !description)
      throw new Error(`${row.loc?.filename}:${row.loc?.start.line} needs a name and a doc comment.`);
    return { key, description, examples };
  });
}
