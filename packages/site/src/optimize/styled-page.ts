import { type Engine, LAYOUT_CSS } from '@imagegen/core';
import { hashOf } from '../output/hashes.ts';
import type { Session } from '../session.ts';
import { allowing, sizeRulesOf, TAKEN_CSS, withStyles } from './page-css.ts';

const POLICY = /(?<=<meta\b[^>]{0,40}security-policy[^>]{0,40}?\scontent=")[^"]*/gi;

export const styleHashOf = (css: string): string => hashOf(css, 'sha256');

/** The CSS that is the same on every page. */
export const commonCss = ({ settings }: Engine): string => LAYOUT_CSS + (settings.optimize ? TAKEN_CSS : '');

export const styleHashesIn = (html: string): string[] =>
  Array.from(html.matchAll(/<style data-imagegen\b[^>]*>([^<]*)</g), ([, css = '']) => styleHashOf(css));

/** Gives a page the CSS that its pictures need, if they need any. `always` is for a page that is not yet all there. */
export function styledPage(html: string, { engine, hasLayoutInCode }: Session, always = false): string {
  const { modern, optimize } = engine.settings;
  const sizes = optimize ? sizeRulesOf(html) : '';
  // Under a router, this page's head outlives it.
  const isKept = (modern || optimize) && html.includes('astro-view-transitions-enabled');
  if (!always && !sizes && !hasLayoutInCode && !isKept && !/\sdata-imagegen(?:-layout=|="?taken )/.test(html))
    return html;
  const styles = [commonCss(engine), sizes].filter(Boolean);
  // Astro escapes the quotes in a policy, and an entity's semicolon is not the end of a directive.
  return withStyles(html, styles).replace(POLICY, (policy) =>
    allowing(policy.replace(/&#(?:39|x27);/g, "'"), styles.map(styleHashOf)),
  );
}
