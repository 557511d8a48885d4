import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { decodeFile } from '@imagegen/core';
import type { Element } from './elements.ts';
import type { Page } from './page.ts';
import { parseRules, type Rule } from './rules.ts';

export interface PageStyles {
  rules: Rule[];
  /** False when the page has styles that we cannot read. */
  isAllKnown: boolean;
}

/** In a stylesheet, and in a script that is yet to be bundled. */
const IMPORT = /@import\s*(?:url\(\s*)?["']?([^"')\s;]+)|\bimport\s*["']([^"']+\.(?:s?[ac]ss|less|styl))["']/g;
/** A service for fonts sizes no picture. */
const FONTS = /\/\/fonts\.|^@fontsource/;

const parsed = new Map<string, Rule[]>();

/** Most pages of a site share their stylesheets. */
function rulesIn(css: string): Rule[] {
  if (parsed.size > 100) parsed.clear();
  const rules = parsed.get(css) ?? parseRules(css);
  parsed.set(css, rules);
  return rules;
}

export async function stylesOf(elements: readonly Element[], page: Page): Promise<PageStyles> {
  const styles: PageStyles = { rules: [], isAllKnown: true };
  const seen = new Set<string>();

  function addFile(file: string | undefined, isScript = false): void {
    if (file && seen.has(file)) return;
    if (file && (isScript || file.endsWith('.css')) && existsSync(file)) {
      seen.add(file);
      addText(decodeFile(readFileSync(file)), file, isScript);
    } else styles.isAllKnown = false;
  }
  function addText(text: string, from: string, isScript: boolean): void {
    if (!isScript) styles.rules = styles.rules.concat(rulesIn(text));
    for (const [, ofStyle, ofScript] of text.matchAll(IMPORT)) {
      const name = ofStyle ?? ofScript ?? '';
      if (!FONTS.test(name)) addFile(path.join(path.dirname(from), name));
    }
  }

  for (const { name, attributes, content } of elements) {
    const isScript = name === 'script' && Boolean(page.isUnbundled) && attributes.get('type') === 'module';
    const isLinked = name === 'link' && /\bstylesheet\b/i.test(attributes.get('rel') ?? '');
    const url = isLinked || isScript ? attributes.get(isLinked ? 'href' : 'src') : undefined;
    if (url === undefined) {
      if (isScript || (name === 'style' && !attributes.has('data-imagegen'))) addText(content, page.file, isScript);
    } else if (!FONTS.test(url)) {
      addFile(/^(?:[a-z]+:|\/\/)/i.test(url) ? undefined : await page.fileAt(url.replace(/[?#].*/s, '')), isScript);
    }
  }
  return styles;
}
