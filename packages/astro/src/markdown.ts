// Once Markdown is HTML, nothing says which file it came from. So its marked paths are made to start from the root.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { unescape as decodeLeniently } from 'node:querystring';
import { fileURLToPath } from 'node:url';
import { hasMarkedPath, parseImport } from '@imagegen/site';
import type { Host } from '@imagegen/vite';
import type { AstroConfig } from 'astro';
import type { Nodes } from 'mdast';
import { folderOf } from './site.ts';

interface Page {
  file: string;
  root: string;
  resolve: Host['resolve'];
}

async function fromRoot(url: string, { file, root, resolve }: Page): Promise<string> {
  const specifier = /^(?:\/|[a-z][\w+.-]*:)/i.test(url) ? undefined : parseImport(url)?.specifier;
  if (specifier === undefined) return url;
  const beside = path.resolve(path.dirname(file), decodeLeniently(specifier));
  const source = existsSync(beside) ? beside : ((await resolve(specifier, file)) ?? beside);
  const segments = path.relative(root, source).split(path.sep);
  return `/${segments.map(encodeURIComponent).join('/')}${url.slice(specifier.length)}`;
}

async function htmlFromRoot(html: string, page: Page): Promise<string> {
  const { scan } = await import('@imagegen/site/scan/scan');
  let result = html;
  for (const reference of (await scan(html, 'html', page.file)).reverse()) {
    if (reference.kind !== 'marked-path') continue;
    const { start, end, url, encode = String } = reference;
    result = result.slice(0, start) + encode(await fromRoot(url, page)) + result.slice(end);
  }
  return result;
}

/** What is to change in a node, if anything may. */
function changeOf(node: Nodes, page: Page): Promise<{ url: string } | { value: string }> | undefined {
  if ('url' in node && hasMarkedPath(node.url)) return fromRoot(node.url, page).then((url) => ({ url }));
  if (node.type === 'html' && hasMarkedPath(node.value))
    return htmlFromRoot(node.value, page).then((value) => ({ value }));
  return undefined;
}

const nodesIn = (node: Nodes): Nodes[] => [node, ...('children' in node ? node.children.flatMap(nodesIn) : [])];

interface SatteriContext {
  fileURL: URL | undefined;
  setProperty(node: Nodes, key: string, value: string): void;
}

interface Processor {
  options?: { mdastPlugins?: unknown[]; remarkPlugins?: unknown[] };
}

/** Astro 7 has a processor, which takes plugins itself. Gives the config to add for an earlier version. */
export function addMarkdownPlugin(config: AstroConfig, resolve: Host['resolve']): object {
  const pageAt = (file: string): Page => ({ file, root: folderOf(config.root), resolve });
  const remark =
    () =>
    async (tree: Nodes, { path: file }: { path?: string }) => {
      for (const node of file ? nodesIn(tree) : []) Object.assign(node, await changeOf(node, pageAt(file ?? '')));
    };
  const visit = (node: Nodes, context: SatteriContext): Promise<void> | undefined =>
    context.fileURL &&
    changeOf(node, pageAt(fileURLToPath(context.fileURL)))?.then((change) => {
      for (const [key, value] of Object.entries(change)) context.setProperty(node, key, value);
    });

  const { processor } = config.markdown as { processor?: Processor };
  processor?.options?.mdastPlugins?.unshift({
    name: 'imagegen',
    image: visit,
    link: visit,
    definition: visit,
    html: visit,
  });
  processor?.options?.remarkPlugins?.unshift(remark);
  return processor ? {} : { markdown: { remarkPlugins: [remark] } };
}
