import { expect, test } from 'vitest';
import { configOf } from '../support/folders.ts';
import { quadrants } from '../support/pictures.ts';
import { url, viteSite } from '../support/sites.ts';

const whole = await quadrants(800, 800).jpeg().toBuffer();
const faulty = {
  'src/assets/half.jpg': whole.subarray(0, whole.length / 2),
  'index.html': `<link rel="stylesheet" href="/src/a.css"><script type="module" src="/src/a.jsx"></script>
    <img src="/ImageGen.ashx?image=phot.jpg">
    <img src="/ImageGen.ashx?image=half.jpg&width=10">
    <ImageGen image="tag.jpg" class="thumbnail" />
    <img src="${url(20)}">`,
  'src/a.css': `@import './b.css';`,
  'src/b.css': `\n\na { background: url(/ImageGen.ashx?image=style.jpg) }`,
  'src/a.jsx': `import gone from './gone.jpg?width=5&imagegen';
    window.all = [gone, '/ImageGen.ashx?image=../secret.jpg'];`,
  'public/old.html': `\n<img src="/ImageGen.ashx?image=photo.jpg&crop=900,0,10,10">`,
};

const expectAllReported = (log: string) => {
  expect(log).toMatch(/index\.html:2 {2}File not found: phot\.jpg\n.*\n.*Did you mean "photo\.jpg"/);
  expect(log).toContain('index.html:3  half.jpg is cut off');
  expect(log).toContain('index.html:4  File not found: tag.jpg');
  expect(log).toContain('src/b.css:3  File not found: style.jpg');
  expect(log).toContain('src/a.jsx:1  File not found: ./gone.jpg');
  expect(log).toContain('src/a.jsx:2  Outside the source folders');
  expect(log).toContain('public/old.html:2  Crop=900,0,10,10 lies outside');
};

test('a build reports all bad references together, each with its place, and fails', async () => {
  const { code, log } = await viteSite(faulty).tryBuild();
  expect(code).toBe(1);
  expect(log.match(/bad image references/g)).toHaveLength(1);
  expect(log).toContain('7 bad image references');
  expectAllReported(log);
});

test("with onError: 'warn' they stay as written, and the summary counts them", async () => {
  const built = await viteSite(faulty, { options: `{ onError: 'warn' }` }).build();
  expectAllReported(built.log);
  expect(built.log).toMatch(/1 image \(0 cached\).*, 7 bad references/);
  const html = await built.withSizes(built.read('index.html'));
  expect(html).toContain('<img src="/ImageGen.ashx?image=phot.jpg">');
  expect(html).toContain('<img src="/ImageGen.ashx?image=half.jpg&width=10">');
  expect(html).toContain('src="/ImageGen.ashx?image=tag.jpg&amp;class=thumbnail" alt="" class="thumbnail">');
  expect(html).toContain('<img src="/assets/[20x10.jpg]">');
});

const doubtful = {
  'index.html': `<script type="module" src="/a.js"></script>
    <img src="${url(20)}&contrain=true">
    <img src="https://other.example${url(1)}"><img src="https://other.example${url(2)}">
    <ImageGen image="photo.jpg" widht="10" class="thumbnial" />`,
  'a.js': `const start = '${url(30)}';
    window.one = (name) => \`/ImageGen.ashx?image=\${name}&width=40\`;
    window.two = (height) => start + '&height=' + height;
    window.worker = new Worker(new URL('./worker.js', import.meta.url));`,
  'worker.js': `\nfetch('${url(44)}');`,
};

test('what cannot be right gets a warning with its place, and no fragment is rewritten', async () => {
  const { log, readAll } = await viteSite(doubtful).build();
  expect(log).toMatch(/index\.html:2 {2}"contrain" is not a parameter.*"constrain"/);
  expect(log).toMatch(/index\.html:4 {2}"widht" is not a parameter.*"width"/);
  expect(log).toMatch(/index\.html:4 {2}There is no class "thumbnial"/);
  expect(log).toMatch(/a\.js:1 {2}This URL is put together.*&imagegen/);
  expect(log).toMatch(/a\.js:2 {2}This URL is put together.*&imagegen/);
  expect(log).toMatch(/worker\.js:2 {2}.*cannot be rewritten/);
  expect(log.match(/other\.example/g)).toHaveLength(1);
  expect(readAll(/\.js$/)).toContain(url(30));
  expect(readAll(/\.html$/)).toContain(`https://other.example${url(2)}`);
});

test('strict makes errors of those warnings', async () => {
  const { code, log } = await viteSite(doubtful, { options: '{ strict: true }' }).tryBuild();
  expect(code).toBe(1);
  expect(log).toMatch(/a\.js:2 {2}This URL is put together/);
});

test('a config error is reported once, with its line', async () => {
  const config = configOf('<Class Name="a"><InheritFromClass>b</InheritFromClass></Class>');
  const files = { 'index.html': `<img src="${url(1)}"><img src="${url(2)}">`, 'config/ImageGen.config': config };
  const { code, log } = await viteSite(files).tryBuild();
  expect(code).toBe(1);
  expect(log).toContain('1 bad image reference:\n\n  config/ImageGen.config:2  Class "a" inherits from "b"');
});
