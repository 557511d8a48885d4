// What is known of a value that code computes.
import type { Node } from '@babel/types';
import { Decoded, scriptEscapes } from './decoded.ts';
import { type Computed, HOLE } from './reference.ts';
import { isWholeText, type Part, partsOf } from './strings.ts';
import { spanOf, walk } from './syntax.ts';

/** The parts of a script's text as one, with a hole for each expression. */
export function decodeParts(parts: readonly Part[], source: string): Decoded {
  const decoded = new Decoded(source, scriptEscapes);
  for (const part of parts) {
    if (part.expression) decoded.stand(HOLE, part);
    else decoded.read(part);
  }
  return decoded;
}

function isSteady(expression: Node | undefined): boolean {
  let steady = expression !== undefined;
  walk<Node>(expression, ({ type }) => {
    steady &&= !/^(?:(?:Optional)?Call|New|Update|Assignment|Await|Yield|TaggedTemplate)Expression$/.test(type);
    return steady;
  });
  return steady;
}

export function computedBy(expression: Node | undefined, code: string, source: string): Computed {
  const text = expression && isWholeText(expression, undefined) ? decodeParts(partsOf(expression), source).text : HOLE;
  return { code, text, isSteady: isSteady(expression) };
}

export const codeOf = (node: Node, source: string): string => source.slice(spanOf(node).start, spanOf(node).end);

/** For a template's text with expressions in it. `holes` are those, in order. */
export function joined(text: string, holes: readonly Computed[]): Computed {
  const terms = text.split(HOLE).flatMap((literal, index) => {
    const hole = holes[index];
    return [JSON.stringify(literal), ...(hole ? [`(${hole.code})`] : [])];
  });
  return { code: terms.join(' + '), text, isSteady: holes.every((hole) => hole.isSteady) };
}
