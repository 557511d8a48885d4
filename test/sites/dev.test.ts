import { beforeAll, describe, expect, test, vi } from 'vitest';
import { blog, withMdx } from '../support/blog.ts';
import { solid } from '../support/pictures.ts';
import { freePort } from '../support/ports.ts';
import { astroSite, thumbnailConfig, url, viteSite } from '../support/sites.ts';

const config = `base: '/blog/'`;
const sites = {
  Vite: () =>
    viteSite(
      {
        'index.html': `<ImageGen image="photo.jpg" class="thumbnail" /><img src="${url(42)}">`,
        'src/main.js': `import photo from './assets/photo.jpg?width=46&imagegen'; console.log(photo);`,
      },
      { config },
    ),
  Astro: () => astroSite(blog, { ...withMdx, config: `site: 'https://example.com', ${config}` }),
};

describe.each(['Vite', 'Astro'])("%s's dev server", (tool) => {
  let site: ReturnType<typeof viteSite>;
  let dev: Awaited<ReturnType<typeof site.dev>>;
  const sizesOn = async (address: string) => {
    const sources = [...(await dev.text(address)).matchAll(/<img [^>]*?src="(.*?)"/g)].map((match) => match[1]);
    return Promise.all(sources.map(dev.sizeAt));
  };
  beforeAll(async () => {
    site = sites[tool]();
    dev = await site.dev();
  });

  test.each(['', '/blog', '/blog/umbraco'])('answers under "%s/"', async (folder) => {
    expect(await dev.sizeAt(folder + url(100))).toBe('100x50');
    expect(await dev.sizeAt(`${folder}/imagegen.ASPX?image=photo.jpg&class=thumbnail`)).toBe('50x50');
  });

  test('sends the headers of a live request, and 304 on a match', async () => {
    const response = await dev.get(url(100));
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'image/jpeg',
      'content-length': String((await response.arrayBuffer()).byteLength),
      'cache-control': 'no-cache',
      'x-content-type-options': 'nosniff',
    });
    expect((await dev.get(url(100), { headers: { 'if-none-match': response.headers.get('etag') } })).status).toBe(304);
  });

  test('answers an error in plain text, and logs it', async () => {
    const response = await dev.get('/ImageGen.ashx?image=gone.jpg', { headers: { accept: 'text/html' } });
    expect([response.status, response.headers.get('content-type')]).toEqual([404, 'text/plain; charset=utf-8']);
    expect(await response.text()).toContain('File not found: gone.jpg\nLooked in src/assets and public.');
    await vi.waitFor(() => expect(dev.log()).toContain('File not found: gone.jpg'));
    expect((await dev.get('/ImageGen.ashx?image=../../package.json')).status).toBe(403);
  });

  test('tells its version', async () => {
    expect(await dev.text('/ImageGen.ashx?version')).toMatch(/^imagegen \d+\.\d+\.\d+\n$/);
  });

  test('leads every reference to a picture of the right size', async () => {
    if (tool === 'Vite') {
      expect(await sizesOn('/blog/')).toEqual(['50x50', '42x21']);
      const [, imported] = /from "(.*?)"/.exec(await dev.text('/blog/src/main.js'));
      expect(await dev.sizeAt(/"src":\s*"(.*?)"/.exec(await dev.text(imported))[1])).toBe('46x23');
    } else {
      expect(await sizesOn('/blog/')).toEqual(['50x50', '36x18', '38x19', '40x20', '42x21', '44x22', '46x23']);
      expect(await sizesOn('/blog/posts/plain')).toEqual(['50x50', '30x15', '30x15', '10x5', '14x7']);
      expect(await sizesOn('/blog/posts/rich')).toEqual(['50x50', '16x8', '18x9']);
    }
  });

  test('gives no picture that nothing imports', async () => {
    site.write({ 'private.png': await solid(9, 9, 'red').png().toBuffer() });
    for (const address of [
      '/blog/private.png?import&width=5&imagegen',
      `/blog/@fs${site.root}/private.png?import&imagegen`,
    ]) {
      expect(await dev.text(address)).not.toContain('ImageGen.ashx');
    }
  });

  test('shows an edited photo or class at once', async () => {
    site.write({ 'config/ImageGen.config': thumbnailConfig(70) });
    site.write({ 'src/assets/photo.jpg': await solid(400, 400, 'red').jpeg().toBuffer() });
    expect(await dev.sizeAt(url(100))).toBe('100x100');
    await vi.waitFor(async () => expect(await dev.text('/blog/')).toContain('width="70" height="70"'), 10_000);
    if (tool === 'Vite') return;
    await vi.waitFor(
      async () => expect(await dev.text('/blog/posts/rich')).toContain('width="18" height="18"'),
      10_000,
    );
  });

  test('follows imagegen.config.js as it is made and edited', { timeout: 120_000 }, async () => {
    const other = tool === 'Vite' ? viteSite({ 'index.html': '' }) : astroSite({ 'src/pages/index.astro': '' });
    const { log, sizeAt } = await other.dev({ FIXTURE_PORT: String(await freePort()) });
    const expectSide = async (side: number) =>
      expect(await sizeAt('/ImageGen.ashx?image=other.png&class=own'), log()).toBe(`${side}x${side}`);
    await expectSide(300);
    for (const width of [30, 20]) {
      const save = () => {
        other.write({ 'imagegen.config.js': `export default { classes: { own: { width: ${width} } } };` });
        return vi.waitFor(() => expectSide(width), { timeout: 10_000, interval: 250 });
      };
      // A server that has only just started does not watch its files yet.
      await save().catch(save).catch(save);
    }
  });
});
