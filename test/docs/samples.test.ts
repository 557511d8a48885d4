// Runs the samples that need no build. sites.test.ts builds the others.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { ROOT } from '../support/docs.ts';
import { decode } from '../support/pictures.ts';
import { freePort } from '../support/ports.ts';
import { mockHost, serve } from '../support/remote.ts';
import { assets, commandsOf, configFrom, makeSampleProject, samples, samplesOf } from '../support/samples.ts';
import { start } from '../support/sites.ts';
import { openStudio } from '../support/studio.ts';

const cases = (kind: string) => samplesOf(kind).map((sample) => [sample.place, sample]);

test('every sample is run, or says why not', () => {
  const untaken = samples.filter(({ kind }) => !kind).map(({ place }) => place);
  expect(untaken, 'test/docs/README.md says how to mark a sample').toEqual([]);
});

test.each(samplesOf('not-run').map(({ place, reason }) => [place, reason]))('%s is not run: %s', (_, reason) => {
  expect(reason.split(' ').length, 'The reason must be a phrase').toBeGreaterThan(2);
});

/** The docs' remote host is played by a mock. */
async function withMockHost(text: string) {
  const { origin, host } = await mockHost(serve(assets['src/assets/photo.jpg']));
  return { host, text: text.replaceAll('https://images.example.com', origin).replaceAll('images.example.com', host) };
}

async function sizeOf(answer: Response) {
  expect(answer.status, await answer.clone().text()).toBe(200);
  return (await decode(Buffer.from(await answer.arrayBuffer()))).size;
}

/** Requests that use each of these classes and fonts. */
const requestsFor = (classes: string[], fonts: string[]) => [
  'image=photo.jpg',
  ...classes.map((name) => `image=photo.jpg&class=${name}`),
  ...fonts.map((name) => `text=a<b>b&font=${name}`),
];

const configPages = [...new Set(samplesOf('config').map(({ page }) => page))];

test.each(configPages)('the XML of %s is a config whose classes and fonts draw', async (page) => {
  const { text: config } = await withMockHost(configFrom([page]));
  const root = makeSampleProject({ 'config/ImageGen.config': config });
  const { gen } = await openStudio({ root, strict: true });
  const namesOf = (element) =>
    [...config.matchAll(new RegExp(`<${element} Name="(.*?)"`, 'g'))].map(([, name]) => name);
  for (const query of requestsFor(namesOf('Class'), namesOf('Font'))) {
    expect(await sizeOf(await gen.fetch(new Request(`http://localhost/?${query}`)))).toMatch(/^\d+x\d+$/);
  }
});

test.each(cases('options'))('%s holds valid options', async (_, { file, code }) => {
  const root = makeSampleProject({ [file]: code });
  const { classes = {}, fonts = {}, store } = (await import(pathToFileURL(path.join(root, file)).href)).default;
  const { plan, draw } = await openStudio({ root, config: false });
  for (const query of requestsFor(Object.keys(classes), Object.keys(fonts))) {
    // A render would call the store, whose server is not here.
    expect((await (store ? plan : draw)(query)).warnings).toEqual([]);
  }
});

test.each(cases('urls'))('the URLs at %s draw', async (_, { code }) => {
  const { host, text } = await withMockHost(code);
  const { draw } = await openStudio({ root: makeSampleProject(), remoteDomains: [host] });
  for (const url of text.split('\n')) expect((await draw(url)).warnings).toEqual([]);
});

const escaped = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

test.each(cases('script'))('the script at %s runs', async (_, { file, code }) => {
  const isServer = code.includes('.listen(8080');
  const port = await freePort();
  const root = makeSampleProject({ [file]: code.replace('.listen(8080', `.listen(${port}`) });
  const { closed, log, stop } = start(path.join(root, file), [], root, { IMAGEGEN_SECRET: 'a secret for samples' });
  if (isServer) {
    const { gen } = await openStudio({ root, secret: 'a secret for samples' });
    const url = gen.sign(`http://127.0.0.1:${port}/ImageGen.ashx?image=photo.jpg&width=90`);
    expect(await sizeOf(await vi.waitFor(() => fetch(url), 30_000))).toBe('90x60');
    return stop();
  }
  expect(await closed, log()).toBe(0);
  const printed = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${escaped(line).replaceAll('…', '.*')}\n`);
  expect(log()).toMatch(new RegExp(`^${printed.join('')}$`));
});

test.each(cases('types'))('the declarations at %s type an import', async (_, { file, code }) => {
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: 'preserve', lib: ['es2022'] };
  const root = makeSampleProject({
    [file]: code,
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'src/use.ts': `import photo from './assets/photo.jpg?width=9&imagegen';
      export const width: number = photo.width;
      export const wrong: number = photo.src;`,
  });
  const { closed, log } = start(path.join(ROOT, 'node_modules/typescript/bin/tsc'), [], root);
  await closed;
  expect(log().trim().split('\n')).toEqual([expect.stringMatching(/^src\/use\.ts\(3,\d+\): error TS2322/)]);
});

/** What the transcript of `imagegen check` finds. */
const faults = {
  'Views/Home.cshtml': '<img src="/ImageGen.ashx?image=@Model.Photo.Url&width=200">',
  'src/pages/index.astro': '<h1>Home</h1>\n<img src="/ImageGen.ashx?image=photo.jpg&widht=200" />',
  'src/styles/hero.scss': '.hero {\n  color: white;\n  background: url("/ImageGen.ashx?image=/media/heros.jpg");\n}',
  'src/assets/media/hero.jpg': assets['src/assets/photo.jpg'],
};

/** Hashes and file sizes follow the version of sharp. */
const steady = (output: string) => output.trim().replace(/\b[\da-f]{16}\b|[\d.]+ kB/g, '…');

test.each(cases('command'))('the commands at %s run', async (_, sample) => {
  const root = makeSampleProject(faults);
  for (const { words, output } of commandsOf(sample)) {
    const args = words.slice(1).map((word) => (word === '8080' ? '0' : word));
    const { closed, log, stop } = start(path.join(ROOT, 'dist/bin.js'), args, root, { IMAGEGEN_SECRET: '' });
    if (args[0] === 'serve') {
      const [url] = await vi.waitUntil(() => /http:\S+/.exec(log()), 30_000);
      expect(await sizeOf(await fetch(`${url}?image=/media/photo.jpg&width=90`))).toBe('90x60');
      await stop();
      continue;
    }
    expect(await closed, log()).toBe(output?.includes(': error: ') ? 1 : 0);
    if (output === undefined) expect(log()).not.toMatch(/warning: /i);
    else expect(steady(log())).toBe(steady(output));
  }
});
