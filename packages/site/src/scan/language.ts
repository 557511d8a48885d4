import path from 'node:path';

export type Language = 'html' | 'css' | 'script' | 'json' | 'xml' | 'markdown' | 'mdx' | 'vue' | 'svelte';

const extensions: Record<Language, RegExp> = {
  html: /^x?html?$/,
  css: /^css$/,
  script: /^[cm]?[jt]sx?$/,
  json: /^(?:json|jsonld|geojson|webmanifest)$/,
  xml: /^(?:xml|rss|atom|svg)$/,
  markdown: /^(?:md|markdown)$/,
  mdx: /^mdx$/,
  vue: /^vue$/,
  svelte: /^svelte$/,
};

export function languageOf(file: string): Language | undefined {
  const extension = path.extname(file).slice(1).toLowerCase();
  return (Object.keys(extensions) as Language[]).find((language) => extensions[language].test(extension));
}

/** The language of a file that is served as it is. An endpoint such as `/feed` has only its content to go by. */
export function servedLanguageOf(file: string, text: string): Language | undefined {
  // wget keeps a URL's query in the name of a file.
  const language = languageOf(file) ?? languageOf(file.replace(/(?<=\.(?:css|js))[?@][^/\\]*$/, ''));
  if (language) return /^(?:markdown|mdx|vue|svelte)$/.test(language) ? undefined : language;
  if (/\.(?:aspx?|php|shtml)$/i.test(file) && !/<[%?]/.test(text)) return 'html';
  if (/^\s*<\?xml/.test(text)) return 'xml';
  if (/^\s*(?:<!--(?:[^-]|-(?!->)){0,2000}-->\s*)*<(?:!doctype html|html)/i.test(text)) return 'html';
  // React Router keeps a loader's data in `.data`.
  return /^(?:\.data)?$/.test(path.extname(file)) && /^\s*[[{]/.test(text) ? 'json' : undefined;
}
