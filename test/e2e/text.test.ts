// Chromium sets the same strings in the same font files. It shares HarfBuzz with us, but none of the rest.
import { afterAll, expect, test } from 'vitest';
import { launchBrowser } from '../support/browser.ts';
import { fontBytes, fontFiles, textSite } from '../support/fonts.ts';
import { decode } from '../support/pictures.ts';

const POINTS = 36;
const PIXELS = 48;
const PADDING = PIXELS / 6;
const LINE = 120;

// Hinting would round each advance to a whole pixel.
const browser = await launchBrowser(['--font-render-hinting=none', '--disable-lcd-text']);
afterAll(() => browser.close());
const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });

const arabic = 'صدر الإصدار (2.5) من برنامج ImageGen في عام 2011، وهو يرسم النصوص [بكل] اللغات.';

const cases = [
  ['kerning in the default font', [fontFiles.arimo], 'AVATAR Toy, Wave. 11 Yay'],
  ['ligatures in Lato', [fontFiles.lato], 'The office fjord, a flat Type'],
  ['Inter, a variable font', [fontFiles.inter], 'Inter: AV -> 3x4 (Typography)'],
  ['DejaVu Sans', [fontFiles.sans], 'Waffle Жук Ωμέγα AVATAR'],
  ['stacked accents', [fontFiles.arimo], 'Ẫ ệ q\u0323\u0307 g\u0303 Việt'],
  ['Hebrew with digits and Latin', [fontFiles.arimo], 'שלום (עולם) 123, Astro ועוד!'],
  ['Hebrew within Latin', [fontFiles.arimo], 'He said שלום 12 עולם, and left.'],
  ['an emoji before Hebrew', [fontFiles.sans], '😀 שלום abc!'],
  ['Arabic on one line', [fontFiles.sans], 'لا إله (12) ImageGen، السلام عليكم'],
  ['Arabic over several lines', [fontFiles.sans], arabic, 620],
  ['Arabic through a fallback font', [fontFiles.lato, fontFiles.arabic], arabic, 620],
  ['Devanagari', [fontFiles.devanagari, fontFiles.arimo], 'हिन्दी में क्षत्रिय कर्म और श्री'],
  ['wrapped Latin', [fontFiles.lato], 'A well-known fox jumps over the lazy dog, twice a day.', 420],
  [
    'wrapped Japanese',
    [fontFiles.arimo, fontFiles.japanese],
    'Astro で、静的なサイトに「文字の画像」を作ります。',
    500,
  ],
];

async function setInChromium(fonts, text, width) {
  const faces = fonts.map(
    (file, index) =>
      `@font-face { font-family: f${index}; src: url(data:;base64,${fontBytes(file).toString('base64')}) }`,
  );
  await page.setContent(`<style>${faces.join('')}
    body { margin: 0 }
    div {
      font: ${PIXELS}px/${LINE}px ${fonts.map((_, index) => `f${index}`)};
      padding: 0 ${PADDING}px; box-sizing: border-box; width: ${width ? `${width}px` : 'max-content'};
      text-align: left; text-spacing-trim: space-all; text-autospace: no-autospace;
    }</style><div dir="auto"><span></span></div>`);
  const lineWidths = await page.evaluate(async (text) => {
    const span = document.querySelector('span');
    span.textContent = text;
    await Promise.all([...document.fonts].map((font) => font.load()));
    const rows = Map.groupBy(span.getClientRects(), ({ top }) => Math.round(top)).values();
    return [...rows].map((rects) => rects.reduce((sum, rect) => sum + rect.width, 0));
  }, text);
  return { lineWidths, image: await decode(await page.locator('div').screenshot()) };
}

/** How much ink lies in each column of a line. Glyphs in another order, or other glyphs, give another profile. */
function profileOf(image, line) {
  const columns = Array.from({ length: image.width }, (_, x) => {
    let ink = 0;
    for (let y = line * LINE; y < Math.min(image.height, (line + 1) * LINE); y++) ink += 255 - image.at(x, y)[0];
    return ink;
  });
  return columns.map((ink, x) => (columns[x - 1] ?? 0) + 2 * ink + (columns[x + 1] ?? 0));
}

function likeness(a, b) {
  const dot = (p, q) => p.reduce((sum, value, at) => sum + value * (q[at] ?? 0), 0);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

test.each(cases)('%s', async (_, [font, ...fallbackFonts], text, width) => {
  const theirs = await setInChromium([font, ...fallbackFonts], text, width);
  const { draw, lettering } = await textSite({}, { fallbackFonts });
  const request = { text, font, fontSize: POINTS, lineHeight: LINE * 0.75, transparent: false };
  const ours = await draw({ ...request, width });
  expect(ours.warnings).toEqual([]);
  expect(Math.round(ours.height / LINE)).toBe(theirs.lineWidths.length);

  // A line moves from the left to the right of its box by what the box has to spare, which gives its width.
  const box = width ?? 1400;
  const [left, right] = await Promise.all(
    ['left', 'right'].map((align) => lettering({ ...request, width: box, align })),
  );
  for (const [line, lineWidth] of theirs.lineWidths.entries()) {
    const first = left.shapes.findIndex(({ y }) => Math.floor(y / LINE) === line);
    const ourWidth = box - 2 * PADDING - (right.shapes[first].x - left.shapes[first].x);
    expect(Math.abs(ourWidth - lineWidth)).toBeLessThan(1);

    const [ourProfile, theirProfile] = [profileOf(ours, line), profileOf(theirs.image, line)];
    expect(likeness(ourProfile, theirProfile)).toBeGreaterThan(0.99);
  }
});

test('the comparison tells when two letters change places', async () => {
  const { draw } = await textSite();
  const theirs = await setInChromium([fontFiles.arimo], 'שלום (עולם) 123, Astro ועוד!');
  const text = 'שלום (עלום) 123, Astro ועוד!';
  const ours = await draw({ text, fontSize: POINTS, lineHeight: LINE * 0.75, transparent: false });
  expect(likeness(profileOf(ours, 0), profileOf(theirs.image, 0))).toBeLessThan(0.99);
});
