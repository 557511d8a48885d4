import { describe, expect, test } from 'vitest';
import { scan } from './scan.ts';

const U = '/ImageGen.ashx?image=a.jpg&width=2';
const AMP = U.replace('&', '&amp;');

/** The text with each whole URL as «what it says», each computed one as «?», and each tag's name as «tag». */
async function marked(text, language) {
  const references = await scan(text, language, import.meta.filename);
  return references.reduceRight((result, { kind, url, start, end }) => {
    const mark = kind === 'url' ? (url === U ? 'U' : url) : kind === 'computed-url' ? '?' : kind;
    return `${result.slice(0, start)}«${mark}»${result.slice(end)}`;
  }, text);
}

const SAME = undefined;
const hole = (name) => `\${${name}}`;

const cases = {
  html: [
    [`<img src="${AMP}">`, '<img src="«U»">'],
    [`\uFEFF<p>\r\n😀<IMG SRC=${U} ALT=x>`, '\uFEFF<p>\r\n😀<IMG SRC=«U» ALT=x>'],
    [`<img src = ' ${U.replace('&', '&#38;')} '>`, "<img src = ' «U» '>"],
    ['<img src="/ImageGen.ashx?image=a.jpg\r\n&width=2">', '<img src="«/ImageGen.ashx?image=a.jpg\r\n&width=2»">'],
    ['<img src="ImageGen.ashx?text=a&copy=1&para">', '<img src="«ImageGen.ashx?text=a&copy=1¶»">'],
    ['<img src="/ImageGen.ashx">', '<img src="«/ImageGen.ashx»">'],
    ['<img src="/ImageGen.ashx?image=my photo.jpg">', '<img src="«/ImageGen.ashx?image=my photo.jpg»">'],
    [`<img srcset="${U}&crop=1,2,3,4 1x,${U} 2x">`, `<img srcset="«${U}&crop=1,2,3,4» 1x,«U» 2x">`],
    [`<img srcset="${U}, b.jpg 2x" data-set="${U} 200w">`, '<img srcset="«U», b.jpg 2x" data-set="«U» 200w">'],
    [`<td background="${U}">`, '<td background="«U»">'],
    [`<p style="background:url(&quot;${AMP}&quot;)">`, '<p style="background:url(&quot;«U»&quot;)">'],
    [`<p data-x='{"a":["${U.replaceAll('/', '\\/')}"]}'>`, `<p data-x='{"a":["«U»"]}'>`],
    [`<p onmouseover="this.src='${AMP}'">`, `<p onmouseover="this.src='«U»'">`],
    [`<iframe srcdoc="&lt;img src='${AMP.replace('&', '&amp;')}'>">`, `<iframe srcdoc="&lt;img src='«U»'>">`],
    [
      `<script type="text/template"><img src="${U}{{x}}"></script>`,
      '<script type="text/template"><img src="«?»"></script>',
    ],
    ['<imagegen image=a.jpg>x</imagegen>', '«tag» image=a.jpg>x«end-tag»'],
    [`<p>${U}</p><!-- <img src="${U}"> --><textarea><img src="${U}"></textarea>`, SAME],
    [`<img alt="${U}" title="${U}"><meta content="ImageGen.ashx"><a href="/search?q=ImageGen.ashx?x">`, SAME],
    [`<script>// '${U}'\n</script><style>/* url(${U}) */</style><a href="/NotImageGen.ashx?a=b">`, SAME],
  ],
  css: [
    [`a{b:url(${U});c:URL( "${U}" )}`, 'a{b:url(«U»);c:URL( "«U»" )}'],
    [`a{b:image-set("${U}" 1x type("image/png"))}`, 'a{b:image-set("«U»" 1x type("image/png"))}'],
    ['a{b:url(/ImageGen.ashx?image=a\\(1\\).jpg)}', 'a{b:url(«/ImageGen.ashx?image=a(1).jpg»)}'],
    ['a{b:url(/ImageGen.ashx?text=😀\\e9 \\26 x)}', 'a{b:url(«/ImageGen.ashx?text=😀é&x»)}'],
    [`a{b:url(${U}`, 'a{b:url(«U»'],
    [`a[href="${U}"]::after{content:"${U}"}`, SAME],
  ],
  script: [
    [`a = '${U}'; b = \`${U}\`; c = "${U.replace('&', '\\u0026')}"`, 'a = \'«U»\'; b = `«U»`; c = "«U»"'],
    [`a = <T>b; c = '${U}' as string`, "a = <T>b; c = '«U»' as string"],
    [`a = '<img alt="' + b + '" src="${AMP}">'`, `a = '<img alt="' + b + '" src="«U»">'`],
    [`a = \`url(${U}) ${hole('b')}\``, `a = \`url(«U») ${hole('b')}\``],
    [
      `const a = '${U}'; b = \`url(${hole('a')})\`; c = a + ' 2x'`,
      `const a = '«U»'; b = \`url(${hole('a')})\`; c = a + ' 2x'`,
    ],
    [`a = '${U}' + b`, "a = '«?»"],
    [`a = '${U}' + '&height=2'`, "a = '«?»'"],
    [`a = base + '${U}'`, "a = «?»'"],
    [`const a = '${U}'; b = a + '&height=' + c`, "const a = '«?»'; b = a + '&height=' + c"],
    [`let a = '${U}'; a += b`, "let a = '«?»'; a += b"],
    [`a = { b: '${U}' }; c = \`${hole('a.b')}&x\``, `a = { b: '«?»' }; c = \`${hole('a.b')}&x\``],
    [`const a = new URL('${U}', b); a.searchParams.set(c)`, "const a = new URL('«?»', b); a.searchParams.set(c)"],
    [`a = '${U}'.replace(b, c); d = ['${U}', e].join('&')`, "a = '«?»'.replace(b, c); d = ['«?»', e].join('&')"],
    ["a = '/ImageGen.ashx'; b = '/ImageGen.ashx?image='", "a = '«?»'; b = '«?»'"],
    ["a = '/ImageGen.ashx?image={0}'", "a = '«?»'"],
    [`a = '<img src="${U}'`, `a = '<img src="«?»'`],
    [`a = "${U}" is ) no script`, 'a = "«?»" is ) no script'],
    [`a = <img src="${AMP}" alt="${U}" />`, `a = <img src="«U»" alt="${U}" />`],
    ['a = <ImageGen image="a.jpg" />', 'a = «tag» image="a.jpg" />'],
    ['import { ImageGen } from "b"; a = <ImageGen image="a.jpg" />', SAME],
    ['function ImageGen() {}; a = <ImageGen image="a.jpg" />', SAME],
    ['a = ({ ImageGen }) => <ImageGen image="a.jpg" />', SAME],
    [`/* '${U}' */ a = <code>${U}{'${U}'}</code>; b = 'Use ${U} here'`, SAME],
    [`a.includes('/ImageGen.ashx?') || a === '${U}' || { '${U}': 1 } || /ImageGen.ashx/`, SAME],
  ],
  json: [
    [`{"${U}":"${U}","b":"<img src=\\"${AMP}\\">"}`, `{"${U}":"«U»","b":"<img src=\\"«U»\\">"}`],
    [`["ImageGen.ashx", "See ${U}", "Write \`<img src='${U}'>\`"]`, SAME],
  ],
  xml: [
    [
      `<a href="${AMP}"><title>${AMP}</title><!-- <a href="${U}"> --></a>`,
      `<a href="«U»"><title>«U»</title><!-- <a href="${U}"> --></a>`,
    ],
    [`<a><![CDATA[<b>x</b><img src="${U}">]]></a>`, '<a><![CDATA[<b>x</b><img src="«U»">]]></a>'],
  ],
  markdown: [
    [`---\na: 1\n---\n[![a](${U})](<${U}> "t")\n\n[b]: ${U}`, '---\na: 1\n---\n[![a](«U»)](<«U»> "t")\n\n[b]: «U»'],
    [`${U} \`![a](${U})\`\n\n~~~\n<ImageGen image="a" />\n~~~`, SAME],
  ],
  mdx: [
    [
      `<img src="${U}" />\n\n{a.map(() => <ImageGen image="a" />)}`,
      '<img src="«U»" />\n\n{a.map(() => «tag» image="a" />)}',
    ],
    ['import { ImageGen } from "b";\n\n<ImageGen image={a} />', SAME],
  ],
  vue: [
    [
      `<template><p :style="{ a: 1, b: 'url(${U})' }">{{ '${U}' }}</p></template>`,
      `<template><p :style="{ a: 1, b: 'url(«U»)' }">{{ '${U}' }}</p></template>`,
    ],
    [
      `<script setup>const a = '${U}'</script><template><img :src="a + b"></template>`,
      `<script setup>const a = '«?»'</script><template><img :src="a + b"></template>`,
    ],
    ['<script setup>import ImageGen from "b"</script><template><ImageGen :image="a" /></template>', SAME],
  ],
  svelte: [
    [
      `{#each ['${U}'] as a}<p style:background="url({a})">{'${U}'}</p>{/each}`,
      `{#each ['«U»'] as a}<p style:background="url({a})">{'${U}'}</p>{/each}`,
    ],
    [`{#if a}{const b = '${U}'}{let c = $state('${U}')}{/if}`, "{#if a}{const b = '«U»'}{let c = $state('«U»')}{/if}"],
    [`{#await preload('${U}') then a}{a}{/await}`, "{#await preload('«U»') then a}{a}{/await}"],
    ['<script>import ImageGen from "b"</script><ImageGen image={a} />', SAME],
  ],
};

describe.each(Object.entries(cases))('%s', (language, rows) => {
  test.each(rows)('%s', async (text, expected = text) => {
    expect(await marked(text, language)).toBe(expected);
  });
});
