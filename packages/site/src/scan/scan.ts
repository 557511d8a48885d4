import { scanCss } from './css.ts';
import { scanHtml } from './html.ts';
import { scanJson } from './json.ts';
import type { Language } from './language.ts';
import type { Reference } from './reference.ts';
import { scanScript } from './script.ts';
import { scanSvelte } from './svelte.ts';
import { scanValue } from './value.ts';
import { scanVue } from './vue.ts';
import { scanXml } from './xml.ts';

const scanners: Record<Language, (text: string, file: string) => Reference[] | Promise<Reference[]>> = {
  html: (text) => scanHtml(text, scanValue),
  css: scanCss,
  script: (text) => scanScript(text, scanValue),
  json: (text) => scanJson(text, scanValue),
  xml: (text) => scanXml(text, scanValue),
  markdown: async (text) => (await import('./markdown.ts')).scanMarkdown(text, false),
  mdx: async (text) => (await import('./markdown.ts')).scanMarkdown(text, true),
  vue: scanVue,
  svelte: scanSvelte,
};

/** All references in a text, in order. */
export async function scan(text: string, language: Language, file: string): Promise<Reference[]> {
  return (await scanners[language](text, file)).sort((a, b) => a.start - b.start);
}
