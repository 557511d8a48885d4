// The migration guide, followed on a site as Umbraco and ImageGen's installer leave it.
import { cpSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { jsonIn, runIn, start } from '../support/command.ts';
import { configOf, makeFolder } from '../support/folders.ts';
import { decode, quadrants } from '../support/pictures.ts';
import { outputIn, viteSite } from '../support/sites.ts';

const U = '/umbraco/ImageGen.ashx?image=';
const BANNER = `${U}/media/7/banner.jpg&width=940&height=350`;
const keys = (...domains) =>
  `<Registration>${domains.map((each) => `<Key domain="${each}">0</Key>`).join('')}</Registration>`;
const EXAMPLE_KEYS = keys('example.com', 'sample.com');
const DEFAULT = '<Class Name="default"><MaxWidth>800</MaxWidth><MaxHeight>800</MaxHeight></Class>';
const THUMB = '<Class Name="Thumb"><Width>60</Width></Class>';
const banner = await quadrants(1880, 700).jpeg().toBuffer();

const files = {
  'config/ImageGen.config': configOf(`${EXAMPLE_KEYS}\n${DEFAULT}${THUMB}`),
  'media/7/banner.jpg': banner,
  'Views/List.cshtml': `<img src="${U}@item.Url&width=200&constrain=true">
<img src="${U}@x&widht=100">
<img src="${U}@x&class=Thumbs">
<img src="${U}@x&class=thumb&altImage=/images/none.png">
<img src="/ImageGen.ashx?text=@Model.Name&font=fonts/gone.ttf">
<img src="https://other.example${U}@x&widht=1">`,
  'xslt/News.xslt': `<img src="${U}{$file}&amp;Constrain=True&amp;Width=200"/>`,
  'masterpages/Home.master': `<umbraco:Macro runat="server" language="cshtml">
<img src="${U}@Model.Photo&amp;width=200&amp;constrain=true" /></umbraco:Macro>`,
  'App_Data/umbraco.config': `<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE root[ <!ELEMENT Page ANY> <!ATTLIST Page id ID #REQUIRED> ]>
<root id="-1"><Page id="1"><bodyText><![CDATA[<p><img src="${BANNER.replaceAll('&', '&amp;')}" />
<img src="${U}/media/8/gone.jpg" /></p>]]></bodyText></Page></root>`,
};
const FLAGS = ['--source-dir', '.'];
const sizesIn = async (output) => (await output.withSizes(output.read('index.html'))).match(/\d+x\d+(?=\.jpg)/g);

describe('check', () => {
  const root = makeFolder(files);
  const placeOf = ({ file, line }) => `${path.relative(root, file).replaceAll(path.sep, '/')}:${line}`;

  test.each([[[]], [['--strict']]])('with %j it judges what is written out, and passes', async (more) => {
    const { code, report } = await jsonIn(root, 'check', ...FLAGS, ...more);
    expect([code, report.errors, report.warnings, report.references]).toEqual([0, [], [], 2]);
    expect(report.notices.map((each) => `${placeOf(each)} ${each.code}`)).toEqual([
      'App_Data/umbraco.config:4 file-not-found',
      'Views/List.cshtml:2 unknown-parameter',
      'Views/List.cshtml:3 unknown-class',
      'Views/List.cshtml:4 file-not-found',
      'Views/List.cshtml:5 font-not-found',
      'config/ImageGen.config:3 example-keys',
    ]);
    expect(report.unchecked.map(Object.keys)).toEqual(Array(8).fill(['file', 'line', 'reason', 'text']));
  });

  test('it groups computed URLs by their parameters, each with its tag', async () => {
    const { report } = await jsonIn(root, 'check', ...FLAGS);
    expect(report.shapes.map(({ tag, places }) => [tag, ...places.map(placeOf)])).toEqual([
      [
        '<ImageGen image={image} width="200" constrain="true" />',
        'Views/List.cshtml:1',
        'masterpages/Home.master:2',
        'xslt/News.xslt:1',
      ],
      ['<ImageGen image={image} />', 'Views/List.cshtml:2'],
      ['<ImageGen image={image} class="Thumbs" />', 'Views/List.cshtml:3'],
      ['<ImageGen image={image} class="thumb" altImage="/images/none.png" />', 'Views/List.cshtml:4'],
      ['<ImageGen text={text} font="fonts/gone.ttf" />', 'Views/List.cshtml:5'],
    ]);
    const { stdout } = await runIn(root, 'check', ...FLAGS);
    expect(stdout).toContain(
      '  3 × image=…&width=200&constrain=true  (Views/List.cshtml:1 and others)\n      <ImageGen',
    );
    expect(stdout).toMatch(/^config\/ImageGen.config:3: notice: .*"default" changes.*--config false/m);
    expect(stdout).toContain('File not found: /media/8/gone.jpg. Looked in media/8.');
    expect(stdout).toContain('0 errors, 0 warnings, 6 notices, 8 not checked.');
  });

  test.each([
    ['width=200@(crop ? "&crop=resize" : "")', 'image=…&width=…&…', 'width={width} {...more}'],
    ['width=200&@extra', 'image=…&width=200&…', 'width="200" {...more}'],
    ['text=No.@(n)&width=@(w)px', 'image=…&text=…&width=…', 'text={text} width={width}'],
  ])('it shows whether code may add parameters to %s', async (written, query, props) => {
    const { report } = await jsonIn(makeFolder({ 'A.cshtml': `<img src="${U}@x&${written}">` }), 'check');
    expect(report.shapes).toMatchObject([{ query, tag: `<ImageGen image={image} ${props} />` }]);
  });

  test.each([
    ['example keys and a folder class', `${EXAMPLE_KEYS}<Class Folder="/media"><Width>9</Width></Class>`, 1],
    ['example keys and named classes alone', EXAMPLE_KEYS + THUMB, 0],
    ['a key of its own', keys('example.com', 'shop.test') + DEFAULT, 0],
    ['no keys', DEFAULT, 0],
  ])('a config with %s', async (_, body, count) => {
    const { report } = await jsonIn(makeFolder({ 'config/ImageGen.config': configOf(body) }), 'check');
    expect(report.notices).toHaveLength(count);
  });

  test.each([['check', '--stritc'], ['chek'], ['render'], ['rewrite', 'nowhere']])(
    '%s %s is a mistake, in JSON',
    async (...args) => {
      expect(await jsonIn(root, ...args)).toEqual({
        code: 2,
        stderr: '',
        report: { error: { code: 'usage', message: expect.any(String), hint: 'See `imagegen --help`.' } },
      });
    },
  );
});

describe.each([
  ['as it stands', [], '800x350'],
  ['with --config false', ['--config', 'false'], '940x350'],
])('%s', (_, more, size) => {
  const saysSo = (stderr) => expect(stderr.includes('example keys')).toBe(more.length === 0);

  test('it is served', async () => {
    const server = start(['serve', '--port', '0', ...FLAGS, ...more], { cwd: makeFolder(files) });
    const [origin] = await server.printed(/http:\/\/[\d.:]+/);
    expect((await decode(Buffer.from(await (await fetch(origin + BANNER)).arrayBuffer()))).size).toBe(size);
    server.child.kill();
    saysSo((await server.ended).stderr);
  });

  test('its saved pages are rewritten', async () => {
    const root = makeFolder({ ...files, 'saved/index.html': `<img src="${BANNER}">` });
    const { code, stderr } = await runIn(root, 'rewrite', 'saved', ...FLAGS, ...more);
    const saved = outputIn(path.join(root, 'saved'));
    expect([code, await sizesIn(saved)]).toEqual([0, [size]]);
    saysSo(stderr);
    saysSo(JSON.stringify((await jsonIn(root, 'rewrite', 'saved', ...FLAGS, ...more)).report.warnings));
  });
});

test('it is built, with the tag that check gives', async () => {
  const root = makeFolder(files);
  const [{ tag }] = (await jsonIn(root, 'check', ...FLAGS)).report.shapes;
  const site = viteSite({
    'imagegen.config.js': 'export default { config: false };',
    'index.html': `<img src="${BANNER}">${tag.replace('{image}', '"/media/7/banner.jpg"')}`,
  });
  cpSync(path.join(root, 'config'), path.join(site.root, 'config'), { recursive: true });
  cpSync(path.join(root, 'media'), path.join(site.root, 'src/assets/media'), { recursive: true });
  expect(await sizesIn(await site.build())).toEqual(['940x350', '200x74']);
});
