import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { finderFor } from './find.ts';

const U = '/ImageGen.ashx?image=';

/** Each finding in short: a literal URL by its query, and what is computed after a `~`. */
async function found(extension: string, source: string) {
  const findings = await finderFor(path.join(import.meta.dirname, `file.${extension}`))(source);
  return findings
    .sort((a, b) => a.start - b.start)
    .map((each) => {
      if (each.kind === 'url') return each.url.replace(/.*\?image=/, '');
      if (each.kind === 'computed') return `~${each.text.replace(U, '')}`;
      return { [each.kind]: each.props ?? each.parameters ?? each.specifier ?? each.name };
    });
}

const hole = (code: string) => `\${${code}}`;
const astro = (template: string, script = '') =>
  found('astro', `---\nimport { ImageGen, getImage } from 'imagegen/components';\n${script}\n---\n${template}`);

describe('Astro', () => {
  test.each([
    [`<img src="${U}a.jpg&amp;width=2"><a href='${U}b.jpg'>`, ['a.jpg&width=2', 'b.jpg']],
    [`<img src={"${U}a.jpg"} srcset="${U}b.jpg 1x, ${U}c.jpg 2x" />`, ['a.jpg', 'b.jpg', 'c.jpg']],
    [`<img src={\`${U}${hole('x')}&width=2\`} />`, [`~${hole('x')}&width=2`]],
    [`<img src=\`${U}${hole('x')}&width=2\` />`, [`~${hole('x')}&width=2`]],
    [`<!-- <img src="${U}a.jpg"> -->{/* <ImageGen image="a.jpg" /> */}<p>${U}a.jpg</p>`, []],
    [`<code is:raw>{ <ImageGen image="a.jpg" /></code><img src="${U}b.jpg">`, ['b.jpg']],
    [`<style>a { background: url(${U}a.jpg) }</style><script>i.src = '${U}b.jpg'</script>`, ['a.jpg', 'b.jpg']],
    [
      `<ImageGen image="a&amp;b.jpg" width={20} widths={[1, 2]} pad height=5 alt={words} />`,
      [{ tag: { image: 'a&amp;b.jpg', width: 20, widths: [1, 2], pad: true, height: '5', alt: undefined } }],
    ],
    ['<ImageGen image={cover} />', ['~<ImageGen image={cover} />']],
    ['<ImageGen {image} />', ['~<ImageGen {image} />']],
    ['<ImageGen image="a.jpg" {...rest} />', ['~<ImageGen image="a.jpg" {...rest} />']],
    ['<ImageGen image="a.jpg" class={kind} />', ['~<ImageGen image="a.jpg" class={kind} />']],
    [
      `{posts.map((post) => post.n < 2 && /[}'"]/.test(post.t) ? <p>Don't <br> {a ? <ImageGen text="}" /> : '{'}</p>
        <img src="${U}a.jpg"> : show('${U}b.jpg'))}<ImageGen image="c.jpg" />`,
      [{ tag: { text: '}' } }, 'a.jpg', 'b.jpg', { tag: { image: 'c.jpg' } }],
    ],
    [`<p>1 < 2</p><img src="${U}a.jpg"><div class={`, ['a.jpg']],
  ])('%s', async (template, expected) => expect(await astro(template)).toEqual(expected));

  test('the front matter has URLs, imports and calls', async () => {
    const script = `import a from './a.jpg?width=2&imagegen'; import b from './b.jpg?url';
      const whole = '${U}c.jpg', start = '${U}d.jpg';
      await getImage({ text: 'Hi', 'width': 9 }); await getImage({ text: title });`;
    expect(await astro(`<img src={start + '&width=2'} />`, script)).toEqual([
      { import: './a.jpg?width=2&imagegen' },
      'c.jpg',
      '~d.jpg',
      { call: { text: 'Hi', width: 9 } },
      '~getImage({ text: title })',
    ]);
  });

  test('the component counts under any name, and a namesake does not', async () => {
    const script = `import { ImageGen as Picture } from 'imagegen/components'; import Other from './ImageGen.astro';`;
    const source = `---\n${script}\n---\n<Picture image="a.jpg" /><ImageGen image="b.jpg" />`;
    expect(await found('astro', source)).toEqual([{ tag: { image: 'a.jpg' } }]);
  });
});

test.each([
  [
    'ts',
    `// import a from './a.jpg?imagegen'\nexport { default } from './b.jpg?imagegen'`,
    [{ import: './b.jpg?imagegen' }],
  ],
  ['js', `await import('./a.jpg?imagegen&width=2')`, [{ import: './a.jpg?imagegen&width=2' }]],
  [
    'js',
    `import.meta.glob('./*.jpg', { query: '?imagegen' })`,
    [`~import.meta.glob('./*.jpg', { query: '?imagegen' })`],
  ],
  ['jsx', `<ImageGen image={cover} />`, [{ 'computed-parameter': 'image' }]],
  ['js', `const sample = '<ImageGen image="a.jpg" />'`, []],
  ['md', `---\ncover: "${U}a.jpg" # wide\n---\n![](${U}b.jpg)\n\n    ![](${U}c.jpg)`, ['a.jpg', 'b.jpg']],
  ['yaml', `photos:\n  - ${U}a.jpg\n  - src: '${U}b.jpg'\n# x: ${U}c.jpg`, ['a.jpg', 'b.jpg']],
  [
    'mdx',
    `import { ImageGen } from 'imagegen/components'\n\n<ImageGen image="a.jpg" /><ImageGen image={b} />\n\n\`\`\`\nimport c from './c.jpg?imagegen'\n\`\`\``,
    [{ tag: { image: 'a.jpg' } }, '~<ImageGen image={b} />'],
  ],
  [
    'vue',
    `<script setup>import a from './a.jpg?imagegen'</script><style>a { background: url(${U}b.jpg) }</style>`,
    [{ import: './a.jpg?imagegen' }, 'b.jpg'],
  ],

  ['scss', `// it's url(${U}a.jpg)\na { b: url(//example.com/x.png), url("${U}b.jpg&text=//") }`, ['b.jpg&text=//']],
  ['sass', `a\n  background: url(${U}a.jpg)`, ['a.jpg']],
  ['scss', `a { b: url("${U}#{$name}.jpg&width=2") }`, ['~#{$name}.jpg&width=2']],
  ['scss', `a { b: url("${U}a.jpg&width=1" + $w) }`, ['~a.jpg&width=1" + $w) }']],
  ['less', `a { b: url("${U}@{name}") }`, ['~@{name}']],

  ['cshtml', `@if (a) { <img src="~${U}logo@2x.png&amp;width=2" alt="@Model.Name"> }`, ['logo@2x.png&width=2']],
  ['cshtml', `<img src="${U}@Model.Get("a b").Url&width=2">`, ['~@Model.Get("a b").Url&width=2']],
  ['cshtml', `<img src="${U}a.jpg&width=1@(a ? ")" : "0")">`, ['~a.jpg&width=1@(a ? ")" : "0")']],
  ['cshtml', `<img src="@Url.Content("${U}" + file)">`, ['~" + file)">']],
  ['cshtml', `@{ var url = String.Format("${U}{0}", file); }`, ['~{0}", file); }']],
  ['cshtml', `@{ html += "<img src='${U}" + file + "&width=2'>"; }`, [`~" + file + "&width=2'>"; }`]],
  ['cshtml', `@* <img src="${U}a.jpg"> *@<p>ImageGen.ashx makes these.</p><img src="${U}b/{random}">`, ['b/{random}']],
  ['cshtml', `<img src="@Url.Content("~${U}a.jpg&width=2")">`, ['a.jpg&width=2']],
  ['cs', `// "${U}old.jpg"\nvar url = "${U}" + file;`, ['~" + file;']],

  ['aspx', `<img src='<%= ResolveUrl("~${U}a.jpg") %>'>`, ['a.jpg']],
  ['aspx', `<asp:Image ImageUrl="~${U}a.jpg" runat="server" /><%-- <img src="${U}b.jpg"> --%>`, ['a.jpg']],
  ['ascx', `<img src="${U}<%# Eval("file") %>&width=2">`, ['~<%# Eval("file") %>&width=2']],
  ['master', `<img src="${U}<umbraco:Item field="photo" />&width=2">`, ['~<umbraco:Item field="photo" />&width=2']],

  ['xslt', `<img src="${U}a/{{first}}&amp;width=2"/><!-- <img src="${U}b.jpg"/> -->`, ['a/{first}&width=2']],
  ['xslt', `<img src="${U}{first}&amp;width=2"/>`, ['~{first}&amp;width=2']],
  ['xslt', `<xsl:attribute name="src">\n<xsl:text>${U}a.jpg</xsl:text>\n</xsl:attribute>`, ['a.jpg']],
  ['xslt', `<xsl:attribute name="src">${U}<xsl:value-of select="a"/></xsl:attribute>`, ['~<xsl:value-of select="a"/>']],
  [
    'xslt',
    `<xsl:attribute name="src"><xsl:text>${U}a</xsl:text> <xsl:value-of select="b"/></xsl:attribute>`,
    [expect.stringMatching(/^~a/)],
  ],
  ['xslt', `<xsl:variable name="u" select="concat('${U}a', $b)"/>`, [`~a', $b)"/>`]],
])('.%s: %s', async (extension, source, expected) => expect(await found(extension, source)).toEqual(expected));

test.each([
  [
    'cshtml',
    `<img src="${U}/media/@Model.Get("a b").Url&amp;text=Two words&width=2">`,
    '/media/…&text=Two words&width=2',
  ],
  ['cshtml', `<img srcset="${U}@a&width=2 2x, other.jpg 3x">`, '…&width=2'],
  ['cshtml', `<img src=${U}@a&width=2 alt=b>`, '…&width=2'],
  ['cshtml', `<p style="background: url(${U}@(a)&width=2) no-repeat">`, '…&width=2'],
  ['cshtml', `<img src="@Url.Content("~${U}" + Get("a", 1) + "&width=" + w)" alt="b">`, '…&width=…'],
  ['cshtml', `@{ html += "<img src='${U}" + file + "&width=2' alt='b'>"; }`, '…&width=2'],
  ['cshtml', `@{ html += "<img src=\\"${U}" + file + "&width=2\\" />"; }`, '…&width=2'],
  ['cs', `url = String.Format("${U}{0}&width={1}&pad=true", file, "2");`, '…&width=…&pad=true'],
  ['cs', `url = $"${U}{file.Url}&width=2";`, '…&width=2'],
  ['cs', `url = "${U}" + file\n  + "&width=2"\n  + "&height=3"; other = "&pad=true";`, '…&width=2&height=3'],
  ['cs', `url = "${U}" + file; other = a + "&pad=true";`, '…'],
  ['cs', `url = String.Concat("${U}", file, "&width=2");`, '…&width=2'],
  ['vb', `url = "${U}" & file & "&width=2"`, '…&width=2'],
  ['ascx', `<img src='${U}<%# Eval("file") %>&width=2'>`, '…&width=2'],
  ['ascx', `<asp:Image ImageUrl='<%# "${U}" + Eval("file") + "&width=2" %>' Text="a" />`, '…&width=2'],
  ['master', `<umbraco:Macro language="cshtml"><img src="${U}@Model.Photo&width=2"></umbraco:Macro>`, '…&width=2'],
  ['xslt', `<img src="${U}{$a/b}&amp;width=2"/>`, '…&width=2'],
  ['xslt', `<xsl:value-of select="concat('${U}', f($b, 'c'), '&amp;width=2')"/>`, '…&width=2'],
  [
    'xslt',
    `<xsl:attribute name="src">\n <xsl:text>${U}</xsl:text>\n <xsl:value-of select="b"/>\n <xsl:text>&amp;width=2</xsl:text>\n</xsl:attribute>`,
    '…&width=2',
  ],
  ['scss', `a { b: url("${U}#{$name}.jpg&width=2") }`, '….jpg&width=2'],
  ['html', `<img src="${U}{{ a | b }}&width=2">`, '…&width=2'],
  ['js', `url = '${U}' + a + '&width=2'`, '…&width=2'],
])('what is written out of a computed URL in .%s: %s', async (extension, source, expected) => {
  const findings = await finderFor(`file.${extension}`)(source);
  expect(findings.map(({ url }) => url.replace(/.*?\?image=/, '').replaceAll('\uFFFC', '…'))).toEqual([expected]);
});

test('Razor counts inside a macro of a master page, and nowhere else in it', async () => {
  const macro = `<umbraco:Macro runat="server">@* <img src="${U}old.jpg"> *@<img src="${U}@a"></umbraco:Macro>`;
  const source = `<umbraco:Macro alias="a" /><img src="${U}@b.jpg">${macro}<img src="${U}@c.jpg">`;
  expect(await found('master', source)).toEqual(['@b.jpg', '~@a', '@c.jpg']);
});
