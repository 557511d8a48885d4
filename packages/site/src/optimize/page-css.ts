// The CSS that our pictures need on a page. This file is also bundled into servers, so it imports nothing.

/** `w` and `h` mark the attributes that `optimize` has added to a picture. They reserve its room, and must size nothing. */
export const TAKEN_CSS =
  '@layer imagegen{:where([data-imagegen~=w]){width:auto}:where([data-imagegen~=h]){height:auto}}';

const OWN_STYLE = /<style data-imagegen\b[^>]*>[^<]*<\/style>/g;
const OWN_SIZE = /(?<=\sdata-imagegen=["']?)\d+x\d+/g;

/** With a `srcset`, a browser derives a picture's own size from `sizes`. So that is contained, and given back as it was. */
export function sizeRulesOf(html: string): string {
  const rules = [...new Set(html.match(OWN_SIZE))].map((size) => {
    const [width, height] = size.split('x');
    return `:where([data-imagegen~="${size}"]){contain:size;contain-intrinsic-size:${width}px ${height}px;aspect-ratio:auto ${width}/${height}}`;
  });
  return rules.length > 0 ? `@layer imagegen{@supports (contain-intrinsic-size:0 0){${rules.join('')}}}` : '';
}

/** Comments and titles are matched only so that nothing in them counts. */
const HEAD_PART =
  /<!--.*?-->|<title\b.*?<\/title>|<(?!html\b|head\b|base\b|meta\b)\/?[a-z][^>]*>|<meta\b[^>]*security-policy/gis;
const CHARSET = /<meta\b[^>]*charset[^>]*>/i;

/** Of two layers the later wins, so ours must come before all of the site's styles. */
export function withStyles(page: string, styles: readonly string[]): string {
  const html = page.replace(OWN_STYLE, '');
  let at = html.length;
  for (const { 0: part, index } of html.matchAll(HEAD_PART)) {
    if (/^<(?:!--|title)/i.test(part)) continue;
    at = index;
    break;
  }
  // Astro's router keeps a page's stylesheets, and would put a new style after them.
  const persists = html.includes('astro-view-transitions-enabled') ? ' data-astro-transition-persist="imagegen"' : '';
  const tags = styles.map((css, index) => `<style data-imagegen=""${index === 0 ? persists : ''}>${css}</style>`);
  // A browser looks for the encoding only in the first 1,024 bytes.
  const charset = CHARSET.test(html.slice(0, at)) ? '' : (CHARSET.exec(html.slice(at, 1024))?.[0] ?? '');
  return html.slice(0, at) + charset + tags.join('') + html.slice(at).replace(charset, '');
}

/** A content security policy that also allows inline styles with these hashes. */
export function allowing(policy: string, hashes: readonly string[]): string {
  const directives = policy.split(';');
  const index = ['style-src-elem', 'style-src', 'default-src']
    .map((name) => directives.findIndex((each) => each.trim().split(/\s/)[0] === name))
    .find((each) => each !== -1);
  const directive = directives[index ?? -1];
  // A hash would turn `unsafe-inline` off.
  if (!directive || (directive.includes('unsafe-inline') && !/sha\d+-|nonce-/.test(directive))) return policy;
  const added = hashes.filter((hash) => !directive.includes(hash)).map((hash) => ` '${hash}'`);
  return directives.map((each) => (each === directive ? each.trimEnd() + added.join('') : each)).join(';');
}
