import type { Nodes } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { type MdxJsxAttribute, type MdxJsxExpressionAttribute, mdxFromMarkdown } from 'mdast-util-mdx';
import { mdxjs } from 'micromark-extension-mdxjs';
import { scanHtml } from './html.ts';
import { mentionsUrl } from './mention.ts';
import { isUrl, type Reference, type Span, scanPart, urlIn, withoutMark } from './reference.ts';
import { walk } from './syntax.ts';
import { Template, type TemplateAttribute } from './template.ts';
import { scanValue } from './value.ts';
import { scanYaml } from './yaml.ts';

const FRONT_MATTER = /^\uFEFF?(---|\+\+\+)\r?\n.*?\n\1/s;
const LINE_START = /(?<=\n|\r(?!\n))/;

const spanOf = ({ position }: Pick<Nodes, 'position'>): Span => ({
  start: position?.start.offset ?? 0,
  end: position?.end.offset ?? 0,
});

function attributeOf(node: MdxJsxAttribute | MdxJsxExpressionAttribute, source: string): TemplateAttribute {
  const { start, end } = spanOf(node);
  if (node.type === 'mdxJsxExpressionAttribute') return { start, end, name: '...', parts: [] };
  if (node.value === null || node.value === undefined) return { start, end, name: node.name, parts: [] };
  const opening = start + source.slice(start, end).search(/["'{]/);
  const part = { start: opening + 1, end: end - 1, isExpression: typeof node.value !== 'string' };
  return { start, end, name: node.name, parts: [part] };
}

/** The parser gives the URL of a link, but not where in the link it is written. */
function destinationIn(source: string, url: string, { start, end }: Span): Reference[] {
  const destinations = source.slice(start, end).matchAll(/\](?:\(|:)\s*(?:<([^>]*)>|(\S+?)(?=\s|\)?$))/dg);
  const indices = [...destinations].findLast(([written]) => mentionsUrl(written))?.indices;
  const [from, to] = indices?.[1] ?? indices?.[2] ?? [];
  return from === undefined || to === undefined ? [] : urlIn(url, { start: start + from, end: start + to });
}

/** Blanks the `>` with which a block quote starts each line, as it would end a tag. `value` is the HTML without them. */
function unquoted(html: string, value: string): string {
  const lines = value.split(LINE_START);
  return html
    .split(LINE_START)
    .map((line, index) => {
      const own = lines[index]?.trimStart() ?? line;
      return line.endsWith(own) ? line.slice(0, line.length - own.length).replaceAll('>', ' ') + own : line;
    })
    .join('');
}

export function scanMarkdown(source: string, isMdx: boolean): Reference[] {
  const body = withoutMark(source.replace(FRONT_MATTER, (matter) => `${' '.repeat(matter.length - 1)}\n`));
  const tree = fromMarkdown(body, isMdx ? { extensions: [mdxjs()], mdastExtensions: [mdxFromMarkdown()] } : {});
  const template = new Template(source, 'jsx');
  template.add(scanYaml(FRONT_MATTER.exec(source)?.[0] ?? '').filter(isUrl));
  walk<Nodes>(tree, (node) => {
    const span = spanOf(node);
    if (node.type === 'html') {
      template.add(scanPart(source, span, (html) => scanHtml(unquoted(html, node.value), scanValue)));
    } else if ('url' in node) {
      const lastChild = 'children' in node ? node.children.at(-1) : undefined;
      template.add(destinationIn(source, node.url, { ...span, start: lastChild ? spanOf(lastChild).end : span.start }));
    } else if (node.type === 'mdxjsEsm') template.addCode(span);
    else if (node.type === 'mdxFlowExpression' || node.type === 'mdxTextExpression') {
      // A lone string between braces is prose.
      const code = { start: span.start + 1, end: span.end - 1, isExpression: true };
      if (!/^\s*["'`]/.test(node.value)) template.addCode(code);
    } else if ('attributes' in node) {
      const attributes = node.attributes.map((attribute) => attributeOf(attribute, source));
      template.addElement(node.name ?? '', span, attributes);
    }
    return true;
  });
  return template.references();
}
