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

const TABLE = new URL('../../packages/core/src/params/table.ts', import.meta.url);

function tableIn(source: string): ObjectExpression {
  const { body } = parse(source, { sourceType: 'module', plugins: ['typescript'] }).program;
  for (const { id, init } of body.flatMap((node) => (node.type === 'VariableDeclaration' ? node.declarations : []))) {
    const value = init?.type === 'TSAsExpression' ? init.expression : init;
    if (id.type === 'Identifier' && id.name === 'parameters' && value?.type === 'ObjectExpression') return value;
  }
  throw new Error('table.ts has no `parameters` object.');
}

export function readRows(): Row[] {
  return tableIn(readFileSync(TABLE, 'utf8')).properties.map((row) => {
    const key = row.type === 'ObjectProperty' && row.key.type === 'Identifier' && findParamKey(row.key.name);
    const comment = row.leadingComments?.at(-1)?.value.replace(/(^|\s*\n)\s*\* ?/g, ' ') ?? '';
    const [description, ...examples] = comment.split('@example').map((part) => part.trim());
    if (!key || !description) throw new Error(`table.ts:${row.loc?.start.line} needs a name and a doc comment.`);
    return { key, description, examples };
  });
}
