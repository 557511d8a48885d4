import { decodeHTMLStrict } from 'entities/decode';
import type { Config } from '../config/model.ts';
import { enforceLimit, type Limits } from '../limits.ts';
import type { FontStyle, Spellings } from '../params/readers.ts';
import type { Params } from '../params/table.ts';

export interface TextStyle {
  font: Spellings;
  /** In points. */
  fontSize: number;
  fontStyle: readonly FontStyle[];
}

/** Text in one style. A line break is a newline in it. */
export interface Span {
  text: string;
  style: TextStyle;
}

type Restyle = (style: TextStyle) => TextStyle;

export const DEFAULT_STYLE: TextStyle = { font: ['Arial'], fontSize: 32, fontStyle: [] };

/** `style` with the Font, FontSize and FontStyle that `params` gives. */
export function restyled(style: TextStyle, params: Params): TextStyle {
  const { font = style.font, fontSize = style.fontSize, fontStyle = style.fontStyle } = params;
  return { font, fontSize, fontStyle };
}

const adding =
  (added: FontStyle): Restyle =>
  (style) => ({ ...style, fontStyle: [...style.fontStyle, added] });

const styleTags = new Map([
  ['b', adding('bold')],
  ['strong', adding('bold')],
  ['i', adding('italic')],
  ['em', adding('italic')],
]);

// No two parts can match the same character, so a failed match never backtracks far.
const TAG = /<(\/?)([\p{L}\p{N}_][\p{L}\p{N}_:.-]*)([\s/][^<>]*)?>/gu;
const NAME_ATTRIBUTE = /\sname\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))/i;

/** Old sites encode twice, so `&amp;` comes first: `&amp;copy;` is ©. */
const decodeEntities = (text: string): string => decodeHTMLStrict(text.replace(/&amp;/gi, '&'));

function restyleOf(name: string, attributes: string, { namedClasses }: Config): Restyle | undefined {
  if (name === 'font') {
    const font = decodeEntities(NAME_ATTRIBUTE.exec(attributes)?.slice(1).join('') ?? '').trim();
    return (style) => (font ? { ...style, font: [font] } : style);
  }
  const imageClass = namedClasses.get(name);
  return styleTags.get(name) ?? (imageClass && ((style) => restyled(style, imageClass.params)));
}

export function readMarkup(markup: string, base: TextStyle, config: Config, limits: Limits): Span[] {
  const spans: Span[] = [];
  const open: { name: string; restyle: Restyle }[] = [];
  let style = base;
  let readTo = 0;
  const add = (text: string): void => {
    if (text) spans.push({ text: decodeEntities(text.replaceAll('\\r\\n', '\n')), style });
  };

  for (const { 0: tag, 1: slash, 2: written = '', 3: attributes = '', index } of markup.matchAll(TAG)) {
    const name = written.toLowerCase();
    const restyle = restyleOf(name, attributes, config);
    // As in HTML, `<3 you>` is no tag.
    if (!restyle && !/^\p{L}/u.test(name)) continue;
    add(markup.slice(readTo, index));
    readTo = index + tag.length;

    if (name === 'br') add('\n');
    else if (slash) {
      const at = open.findLastIndex((each) => each.name === name);
      if (at === -1) continue;
      open.splice(at, 1);
      style = open.reduce((outer, each) => each.restyle(outer), base);
    } else if (restyle && !attributes.endsWith('/')) {
      enforceLimit(limits, 'tagDepth', open.push({ name, restyle }), "The depth of the text's tags");
      style = restyle(style);
    }
  }
  add(markup.slice(readTo));
  return spans;
}
