import { expect, test } from 'vitest';
import { astroSite, url, viteSite } from '../support/sites.ts';
import { openTab, serve } from '../support/tab.ts';

const classes = [
  `bg-[url('${url(20)}')]`,
  `[background-image:url(${url(30)})]`,
  'bg-[url(/src/assets/photo.jpg?width=40&imagegen)]',
];
const boxes = classes.map((each) => `<div class="h-4 ${each}"></div>`).join('');
const script = `document.body.append(Object.assign(document.createElement('div'), { className: "h-4 bg-[url('${url(50)}')]" }));`;
const style = `@import 'tailwindcss' source(none); @source '../index.html'; @source './**/*.{js,astro}';`;
const imports = `import tailwind from '@tailwindcss/vite'; import { compression } from 'vite-plugin-compression2';`;

const sites = {
  vite: () =>
    viteSite(
      {
        'src/style.css': style,
        'src/main.js': script,
        'index.html': `<link rel="icon" href="data:,"><link rel="stylesheet" href="/src/style.css"><body>${boxes}<script type="module" src="/src/main.js"></script>`,
        'public/old.html': `<img src="${url(60)}">`,
      },
      { imports, before: 'tailwind(), compression()' },
    ),
  astro: () =>
    astroSite(
      {
        'src/style.css': style,
        'src/pages/index.astro': `---\nimport '../style.css';\n---\n<html><head><link rel="icon" href="data:,"></head><body>${boxes}<script>${script}</script></body></html>`,
      },
      { imports, config: 'vite: { plugins: [tailwind()] }' },
    ),
};

async function expectBackgrounds(origin: string) {
  const { page, faults } = await openTab();
  await page.goto(origin);
  const widths = () =>
    page.$$eval('body > div', (all) =>
      Promise.all(
        all.map(async (box) => {
          const image = Object.assign(new Image(), { src: getComputedStyle(box).backgroundImage.slice(5, -2) });
          await image.decode();
          return image.naturalWidth;
        }),
      ),
    );
  await expect.poll(widths, { timeout: 20_000 }).toEqual([20, 30, 40, 50]);
  expect(faults).toEqual([]);
}

test.each(['vite', 'astro'])("Tailwind's arbitrary backgrounds show in %s, built and in dev", async (tool) => {
  const site = sites[tool]();
  const built = await site.build();
  expect(built.log).not.toContain('put together');
  await expectBackgrounds(await serve(built.folder));
  const server = await site.dev();
  await expectBackgrounds(server.origin);
  await server.stop();
});
