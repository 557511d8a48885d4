import { runInNewContext } from 'node:vm';
import { parseExpression } from '@babel/parser';
import { TokenType, tokenize } from '@csstools/css-tokenizer';
import { decodeXML, escapeUTF8 } from 'entities';
import fc from 'fast-check';
import { XMLValidator } from 'fast-xml-parser';
import { parseFragment } from 'parse5';
import { parse as parseSvelte } from 'svelte/compiler';
import { describe, expect, test } from 'vitest';
import { parse as parseVue } from 'vue/compiler-sfc';
import { createImageGen } from '../../packages/core/src/public.ts';
import { writeFiles } from '../support/folders.ts';
import { decode, solid } from '../support/pictures.ts';
import { property } from '../support/properties.ts';
import { engine, rewritten } from '../support/rewriting.ts';
import { makeProject } from '../support/studio.ts';

/** Each means something in one of the languages that we write. */
const SYNTAX = [
  ...'"\'`<>&\\{}()$;#%=,é€Ģ\n',
  ...'</script> <!-- --> ]]> &amp; &lt; {{a}} $& /> <b>'.split(' '),
  `\${a}`,
];
const words = fc.array(fc.constantFrom(...SYNTAX), { maxLength: 6 }).map((parts) => `a ${parts.join('')}z`);

const inHtml = (html) => {
  const [img, ...rest] = parseFragment(html).childNodes;
  expect([img.nodeName, ...rest]).toEqual(['img']);
  return img.attrs.map(({ name, value }) => [name, value]);
};

function wellFormed(xml) {
  expect(XMLValidator.validate(xml)).toBe(true);
  return xml;
}

/** The language, how an element is written in it, and its attributes as that language's own parser reads them. */
const settings = {
  HTML: ['html', String, inHtml],
  JSX: [
    'script',
    String,
    (code) =>
      parseExpression(code, { plugins: ['jsx'] }).openingElement.attributes.map(({ name, value }) => [
        name.name,
        value.value,
      ]),
  ],
  Vue: [
    'vue',
    (tag) => `<template>${tag}</template>`,
    (code) => parseVue(code).descriptor.template.ast.children[0].props.map(({ name, value }) => [name, value.content]),
  ],
  Svelte: [
    'svelte',
    String,
    (code) =>
      parseSvelte(code, { modern: true }).fragment.nodes[0].attributes.map(({ name, value }) => [
        name,
        ...value.map(({ data }) => data),
      ]),
  ],
  'a string': ['script', (tag) => `a = '${tag}'`, (code) => inHtml(runInNewContext(code))],
  'a template literal': ['script', (tag) => `a = \`${tag}\``, (code) => inHtml(runInNewContext(code))],
  'an inline script': [
    'html',
    (tag) => `<script>a = '${tag}'</script>`,
    (html) => inHtml(runInNewContext(parseFragment(html).childNodes[0].childNodes[0].value)),
  ],
  JSON: ['json', (tag) => JSON.stringify([tag]), (json) => inHtml(JSON.parse(json)[0])],
  'a feed': ['xml', (tag) => `<a>${escapeUTF8(tag)}</a>`, (xml) => inHtml(decodeXML(wellFormed(xml).slice(3, -4)))],
  CDATA: ['xml', (tag) => `<a><![CDATA[${tag}]]></a>`, (xml) => inHtml(/CDATA\[(.*?)\]\]>/s.exec(wellFormed(xml))[1])],
};

describe("a text graphic's words, and the site's base, stay text in", () => {
  const bases = fc.constantFrom('/', "/o'brien (1)/", '/r&copy/$&/');
  for (const [name, [language, write, read]] of Object.entries(settings)) {
    property(name, 20, [words, bases], async (text, prefix) => {
      const written = [...text].map((character) => `&#${character.codePointAt(0)};`).join('');
      const tag = `<ImageGen text="${written}" markup="false" />`;
      const plan = await engine.plan({ text, markup: false });
      expect(
        Object.fromEntries(read(await rewritten(write(tag), language, { prefix, hasTagsInStrings: true }))),
      ).toEqual({
        alt: text.replace(/\s+/g, ' '),
        src: prefix + plan.fileName,
        width: String(plan.width),
        height: String(plan.height),
        loading: 'lazy',
        decoding: 'async',
      });
    });
  }
});

describe("the site's base stays a part of the URL in", async () => {
  const URL = '/ImageGen.ashx?image=a.jpg';
  const { fileName } = await engine.plan(URL);
  const inCss = (css) =>
    tokenize({ css })
      .filter(([type]) => type === TokenType.URL || type === TokenType.String)
      .map((token) => token[4].value);
  const inAttribute = (html) => inHtml(html).map(([, value]) => value);

  test.each([
    ['html', `<img src=${URL}>`, inAttribute],
    ['html', `<img srcset='${URL}'>`, inAttribute],
    ['html', `<img style='a:url(${URL})'>`, (html) => inAttribute(html).flatMap(inCss)],
    ['css', `a{b:url(${URL})}`, inCss],
    ['css', `a{b:url('${URL}')}`, inCss],
    ['script', `a = '${URL}'`, (code) => [runInNewContext(code)]],
    ['script', `a = 'url(${URL})'`, (code) => inCss(runInNewContext(code))],
    ['json', `["${URL}"]`, JSON.parse],
    ['xml', `<loc>${URL}</loc>`, (xml) => [decodeXML(wellFormed(xml).slice(5, -6))]],
  ])('%s: %s', async (language, text, read) => {
    const result = await rewritten(text, language, { prefix: "/o'brien (r&d)/é/" });
    expect(read(result)).toEqual([`/o'brien%20(r&d)/%C3%A9/${fileName}`]);
  });
});

test('a tag in XHTML stays well-formed', async () => {
  const xhtml = await rewritten('<p><ImageGen image="a.jpg" formats="webp,jpeg" /></p>', 'html', { file: 'a.xhtml' });
  expect(wellFormed(xhtml)).toMatch(/^<p><picture><source .*<img .*<\/picture><\/p>$/);
});

describe('a live response', async () => {
  const root = await makeProject({});
  const gen = await createImageGen({ root });
  const photo = await solid(4, 2, 'red').png().toBuffer();
  const get = (query) => gen.fetch(new Request(`http://localhost/ImageGen.ashx?${new URLSearchParams(query)}`));
  const names = words.map((text) => `${text.replace(/[/\\]/g, '')}\r\nX-Note: 1.png`);
  const COMMON = ['cache-control', 'content-length', 'content-type'];

  property("keeps a file's name out of its headers, and the built name URL-safe", 20, [names], async (image) => {
    writeFiles(root, { [`src/assets/${image}`]: photo });
    const response = await get({ image });
    expect([...response.headers.keys()]).toEqual([...COMMON, 'etag', 'x-content-type-options']);
    expect((await decode(Buffer.from(await response.arrayBuffer()))).size).toBe('4x2');
    expect((await gen.plan({ image })).fileName).toMatch(/^a[\w-]*\.[\da-f]{16}\.png$/);
  });

  property('names a lost file in plain text', 20, [names], async (name) => {
    const response = await get({ image: `lost/${name}` });
    expect([...response.headers.keys()]).toEqual([...COMMON, 'x-content-type-options']);
    expect([response.status, response.headers.get('content-type'), await response.text()]).toEqual([
      404,
      'text/plain; charset=utf-8',
      `File not found: lost/${name}\n`,
    ]);
  });
});
