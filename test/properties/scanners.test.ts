import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { scan } from '../../packages/site/src/scan/scan.ts';
import { property, soupOf } from '../support/properties.ts';
import { engine, rewritten } from '../support/rewriting.ts';

const URL = '/ImageGen.ashx?image=a.jpg&width=8';
const BUILT = `/${(await engine.plan(URL)).fileName}`;

/** In each piece, § is a reference, ¶ is a URL that is only spoken of, and … is any words. */
const languages = {
  html: {
    pieces: [
      '<img alt="…" src="§">',
      "<A HREF = '§' title='¶'>…</A>",
      '<img src=§ alt=…x>',
      '<img src="§"alt="…"data-b=\'§\'/>',
      '<img srcset="§ 1x, b.jpg 2x,§ 3x">',
      '<p style="content:\'…\';background:url(§)">… ¶</p>',
      '<p data-x=\'{"…":"§"}\'>',
      '<!-- … <img src="¶"> -->',
      '<textarea>…<img src="¶"></textarea>',
      '<style>/* … */a{b:url("§")}</style>',
      '<script>/* … ¶ */ a = "§"</script>',
      '<svg><title>…</title><image href="§"/></svg>',
    ],
  },
  css: {
    pieces: ['a{b:url(§)}', '/* … url(¶) */', 'a{content:"…";b:image-set("§" 1x)}', 'a[href="¶"]{b:URL(\'§\')}'],
  },
  script: {
    pieces: [
      "a = '§';",
      'f("…", `§`);',
      '/* … "¶" */',
      'b = \'<img alt="…" src="§">\';',
      'c = <img alt="…" src="§" />;',
      "d === '¶';",
    ],
  },
  json: {
    around: '[…0]',
    pieces: ['"§",', '{"¶":"…","b":"§"},', '"… <img src=\\"§\\">",', '"See ¶ …",'],
  },
  xml: {
    around: '<?xml version="1.0"?><feed>…</feed>',
    pieces: [
      '<a b="…" href="§"/>',
      '<loc>§</loc>',
      '<!-- … <a href="¶"> -->',
      '<a><![CDATA[…<img src="§">]]></a>',
      '<a>…&lt;img src="§"&gt;</a>',
    ],
  },
  markdown: {
    pieces: [
      '\n\n![a…](§)',
      '\n\nA … [a](<§> "b…")',
      '\n\nA `![a](¶)`',
      '\n\n~~~\n… ![a](¶)\n~~~\n',
      '\n\n<img alt="…" src="§">',
      '\n\n> A … <img\n> src="§">',
      '\n\n- ![a](§ "b](c)")',
    ],
  },
  mdx: {
    around: '---\ntitle: a { b <\n---\n…',
    pieces: ['\n\n![a…](§)', '\n\n<img alt="…" src="§" />', '\n\nA `¶` …', '\n\n<A b={["…", "§"]} />'],
  },
  vue: {
    around: '<template>…</template>',
    pieces: ['<img alt="…" src="§">', '<img :src="\'§\'">', '<p>… ¶</p>', '<!-- <img src="¶"> -->'],
  },
  svelte: {
    pieces: ['<img alt="…" src="§">', "<img src={'§'}>", '<p>… ¶</p>', '<!-- <img src="¶"> -->'],
  },
};

// Characters that a parser may count, fold or drop, and so shift the places after them.
const words = fc.string({ unit: fc.constantFrom(...'aé😀İß\u00a0\uFEFF\u0301写$'), maxLength: 5 });
const gap = fc.constantFrom('', ' ', '\n', '\r\n', '\t', '\r');

describe('a build changes the references, and nothing else, in', () => {
  for (const [language, { pieces, around = '…' }] of Object.entries(languages)) {
    const filled = fc
      .tuple(fc.constantFrom(...pieces), words, gap)
      .map(([piece, text, end]) => piece.replaceAll('…', () => text) + end);
    const mark = fc.constantFrom('', '\uFEFF');
    property(language, 60, [mark, fc.array(filled, { minLength: 1 }), fc.boolean()], async (mark, parts, isCrlf) => {
      const whole = mark + around.replace('…', () => parts.join(''));
      const text = (isCrlf ? whole.replace(/\r?\n/g, '\r\n') : whole).replaceAll('¶', URL);
      expect(await rewritten(text.replaceAll('§', URL), language)).toBe(text.replaceAll('§', BUILT));
    });
  }
});

describe('a scanner marks nothing but references in broken', () => {
  const soup = soupOf(
    [
      ...[
        URL,
        `"${URL}"`,
        `url(${URL}`,
        `url("${URL}`,
        ` src="${URL}"`,
        ` src=${URL}`,
        `![a](${URL})`,
        '<img ',
        '<p ',
        ' ',
        '\n',
        '\r\n',
      ],
      ...'< > " \' ` = ( ) { } [ ] , ; + \\ \\" &quot; &#0; <!-- --> /* */ <![CDATA[ ]]> <script> </script> <style>'.split(
        ' ',
      ),
      ...' style= srcset= onclick= <ImageGen </ImageGen>'.split(/(?= )/).map((each) => each.replace(' <', '<')),
    ],
    12,
  );
  for (const language of ['html', 'css', 'script', 'json', 'xml', 'markdown']) {
    property(language, 300, [soup], async (text) => {
      let done = 0;
      for (const { kind, start, end, url } of await scan(text, language, import.meta.filename)) {
        if (kind === 'computed-url') continue;
        const written = text.slice(start, end);
        expect(start).toBeGreaterThanOrEqual(done);
        expect(written).toMatch(kind === 'url' ? /ImageGen\.ashx/ : /^<\/?ImageGen/);
        if (kind === 'url' && !/[\\\0]|&#|&quot/.test(written)) expect(written.trim()).toBe(url);
        done = end;
      }
    });
  }
});
