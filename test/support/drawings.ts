// SVGs as design tools and diagram makers write them.
import { bitmap } from './bitmaps.ts';
import { solid } from './pictures.ts';

export const BRICK = [200, 50, 50, 255];

export const svg = (body, attributes = 'width="64" height="48"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${attributes}>${body}</svg>`;

const rect = (attributes = '') => `<rect width="64" height="48" ${attributes}/>`;
const styled = (css, body = rect('class="a"'), attributes?) => svg(`<style>${css}</style>${body}`, attributes);
const filled = (color) => svg(rect(`fill="${color}"`));
export const embedding = (type, data, size = 'width="64" height="48"') =>
  svg(`<image ${size} href="data:${type};base64,${Buffer.from(data).toString('base64')}"/>`);
const brick = () => solid(64, 48, '#c83232');
const bmp = bitmap({ width: 4, height: 3, depth: 24, rows: Array(3).fill(Array(4).fill([50, 50, 200]).flat()) });

/** Each is 64×48, and BRICK all over. */
export const brickDrawings = {
  'variable-in-attribute': styled(':root{--c:#c83232}', rect('fill="var(--c)"')),
  'variable-in-rule': styled('svg{--c:#c83232}.a{fill:var(--c)}'),
  'variable-inherited': svg(`<g style="--c:blue"><g style="--c:#c83232">${rect('style="fill:var(--c)"')}</g></g>`),
  'variable-fallback': filled('var(--none, var(--neither, #c83232))'),
  'variable-unset': svg(`<g fill="#c83232">${rect('fill="blue" style="fill:var(--none)"')}</g>`),
  'variable-cycle': styled('.a{--x:var(--y);--y:var(--x);fill:var(--x,#c83232)}'),
  'variable-of-variable': styled(':root{--r:200;--c:rgb(var(--r),50,50)}.a{--r:0;fill:var(--c)}'),
  'variable-by-specificity': styled('#b{--c:#c83232}rect.a{--c:blue;fill:var(--c)}', rect('id="b" class="a"')),
  'variable-important': styled('.a{fill:var(--c,#c83232)!important}', rect('class="a" style="fill:blue"')),
  'variable-through-use': svg(
    `<symbol id="s"><rect width="32" height="48" fill="var(--c,blue)"/></symbol><symbol id="t"><use href="#s"/></symbol>
     <use href="#s" style="--c:#c83232"/><use xlink:href="#t" x="32" style="--c:rgb(200,50,50)"/>`,
  ),
  'variable-in-gradient': styled(
    ':root{--c:#c83232}',
    `<linearGradient id="g"><stop stop-color="var(--c)"/></linearGradient>${rect('fill="url(#g)"')}`,
  ),
  'variable-registered': styled('@property --c{syntax:"*";inherits:true;initial-value:#c83232}.a{fill:var(--c)}'),
  calc: styled(
    ':root{--w:24px}path{stroke:#c83232;stroke-width:calc(var(--w) * 2)}',
    '<path d="M0 24h64" fill="none"/>',
  ),
  'media-queries': styled(
    '@media screen and (min-width:10px){.a{fill:#c83232}}@media (prefers-color-scheme:dark),print{.a{fill:blue}}',
  ),
  supports: styled('.a{fill:blue}@supports (color:light-dark(red,red)){.a{fill:#c83232}}'),
  layers: styled('@layer low,high;@layer high{rect{fill:#c83232}}@layer low{.a{fill:blue}}'),
  nesting: styled('svg{fill:blue;.a{fill:lime;&amp;:not(.b){fill:#c83232}}}'),
  'is-and-where': styled(':is(rect,path){fill:#c83232}:where(.a){fill:blue}.a:hover{fill:lime}'),
  'geometry-in-css': styled('rect{width:64px;height:48px;fill:#c83232}', '<rect/>'),
  'path-in-css': styled('path{d:path("M0 0h64v48h-64z");fill:#c83232}', '<path/>'),
  'rgb-with-spaces': filled('rgb(200 50 50 / 100%)'),
  hwb: filled('hwb(0 19.6% 21.6%)'),
  lab: filled('lab(46.3 59.2 37.3)'),
  oklch: filled('oklch(55.2% 0.187 25.6)'),
  'display-p3': svg(rect('fill="blue" style="fill:#c83232;fill:color(display-p3 0.7228 0.2464 0.2225);"')),
  'color-mix': filled('color-mix(in srgb, #ff3232 50%, #913232)'),
  'mix-of-current-color': svg(rect('color="#ff3232" fill="color-mix(in srgb, currentColor, #913232)"')),
  'relative-color': filled('rgb(from #32c832 g r b)'),
  'light-dark': svg(rect('fill="blue" style="fill:light-dark(#c83232, blue)"')),
  'dark-scheme': svg(rect('style="fill:light-dark(blue,#c83232)"'), 'width="64" height="48" style="color-scheme:dark"'),
  'either-scheme': styled('svg{color-scheme:dark}.a{color-scheme:light dark;fill:light-dark(#c83232,blue)}'),
  'system-color': filled('rgb(from Window calc(r - 55) calc(g - 205) calc(b - 205))'),
  languages: svg(
    `<switch>${rect('systemLanguage="de,enm"')}${rect('systemLanguage="fr, en" fill="#c83232"')}${rect()}</switch>`,
  ),
  'sized-symbol': svg(
    `${rect('fill="#c83232"')}<symbol id="s" viewBox="0 0 1 1" width="4" height="4">${rect()}</symbol><use href="#s" x="9"/>`,
  ),
  'image-by-width': embedding('image/png', await solid(4, 3, '#c83232').png().toBuffer(), 'width="64"'),
  'image-by-height': embedding('image/bmp', bmp, 'style="height:48px"'),
  'moved-gradient': svg(
    `<linearGradient id="g" style="transform:translateX(1px)"><stop stop-color="#c83232"/><stop offset="1"/></linearGradient>${rect('fill="url(#g)"')}`,
  ),
  'no-outline': svg(rect('style="fill:#c83232;outline:rgb(0, 0, 0) none 0px;color-interpolation:sRGB"')),
  background: svg('', 'width="64" height="48" style="background:#c83232"'),
  'background-by-rule': styled(
    'svg{background-color:var(--c,#c83232)}',
    '',
    'width="64" height="48" viewBox="5 5 2 9"',
  ),
  'transform-origin': svg(rect('fill="#c83232" transform="rotate(180)" transform-origin="32 24"')),
  'origin-in-words': svg(rect('style="fill:#c83232;transform:rotate(0.5turn);transform-origin:center"')),
  'transform-properties': svg(rect('x="64" style="fill:#c83232;translate:-100% 0;scale:1;rotate:0deg"')),
  'transform-box': svg(
    '<rect x="24" y="18" width="16" height="12" style="fill:#c83232;transform:scale(4);transform-origin:50% 50%;transform-box:fill-box"/>',
  ),
  'inner-inches': svg('<rect width="0.667in" height="36pt" fill="#c83232"/>'),
  'inner-millimetres': styled('path{stroke:#c83232;stroke-width:12.7mm}', '<path d="M0 24h64"/>'),
  prefixed: `<s:svg xmlns:s="http://www.w3.org/2000/svg" width="64" height="48"><s:rect width="64" height="48" fill="#c83232"/></s:svg>`,
  entities: `<!DOCTYPE svg [<!ENTITY c "var(--c,#c83232)"><!ENTITY r '${rect('fill="&c;"')}'>]>${svg('&r;')}`,
  'embedded-webp': embedding('image/webp', await brick().webp({ lossless: true }).toBuffer()),
  'embedded-gif': embedding('image/gif', await brick().gif().toBuffer()),
  'embedded-avif': embedding('image/avif', await brick().avif({ quality: 90 }).toBuffer()),
  'embedded-bmp': embedding('image/bmp', bmp),
  'embedded-jpeg-as-png': embedding('image/png', await brick().jpeg({ quality: 100 }).toBuffer()),
  'embedded-as-jpg': embedding('image/jpg', await brick().jpeg({ quality: 100 }).toBuffer()),
  'embedded-untyped': embedding('application/octet-stream', await brick().png().toBuffer()),
  'embedded-profile': embedding('image/png', await brick().withIccProfile('p3').png().toBuffer()),
  'embedded-sideways': embedding(
    'image/jpeg',
    await solid(48, 64, '#c83232').withMetadata({ orientation: 6 }).jpeg({ quality: 100 }).toBuffer(),
  ),
  'embedded-svg': embedding('image/svg+xml', filled('var(--c,#c83232)')),
};

const XHTML = '<div xmlns="http://www.w3.org/1999/xhtml" style="background:#c83232;height:48px">Hi</div>';

/** Each has something that cannot be drawn, and the words that its warning holds. */
export const lossyDrawings = {
  'foreign-object': [svg(`<foreignObject width="64" height="48">${XHTML}</foreignObject>`), '<foreignObject>'],
  'foreign-object-in-switch': [
    svg(`<switch><foreignObject width="64" height="48">${XHTML}</foreignObject>${rect()}</switch>`),
    '<foreignObject>',
  ],
  smil: [svg('<rect width="64" height="48"><set attributeName="fill" to="#c83232"/></rect>'), 'animation'],
  keyframes: [styled('@keyframes k{to{fill:#c83232}}.a{animation:k 0s forwards}'), 'animation'],
  'gradient-background': [svg('', 'width="64" height="48" style="background:linear-gradient(red,blue)"'), 'background'],
  'clip-shape': [svg(rect('style="clip-path:circle(20%)"')), 'clip-path'],
  'css-mask': [svg(rect('style="mask-image:linear-gradient(red,transparent)"')), 'mask-image'],
  'color-filter': [svg(rect('fill="red" style="filter:invert(93%) hue-rotate(180deg)"')), 'filter'],
  'in-depth': [svg(rect('style="transform:perspective(50px) rotateY(40deg)"')), 'transform'],
  'box-of-a-path': [
    svg('<path d="M24 18h16v12z" style="transform:scale(3);transform-origin:center;transform-box:fill-box"/>'),
    'transform-box',
  ],
  scope: [styled('@scope (svg){.a{fill:red}}'), '@scope'],
  container: [styled('svg{container-type:size}@container (width>1px){.a{fill:red}}'), '@container'],
  namespace: [styled('@namespace s url(http://www.w3.org/2000/svg);s|rect{fill:red}'), 'namespace'],
  'linear-light': [svg(`<linearGradient color-interpolation="linearRGB"/>`), 'color-interpolation'],
  outline: [svg('<rect width="9" height="9" style="outline:5px solid blue"/>'), 'outline'],
  condition: [svg(rect('style="fill:if(media(screen):red)"')), 'if()'],
  'image-by-share': [embedding('image/bmp', bmp, 'width="50%"'), '<image> with no `height`'],
  'embedded-rubbish': [embedding('image/webp', 'RIFF....WEBPVP8 rubbish'), 'embedded picture'],
};
