import { paint } from './pictures.ts';

const SKIES = {
  bright: { top: [150, 200, 245], low: [255, 250, 232], sun: [255, 255, 255], hill: [150, 185, 130] },
  dark: { top: [8, 12, 34], low: [58, 44, 84], sun: [86, 80, 110], hill: [14, 20, 32] },
};

/** A sky with a sun above two ridges, which stands in for a photo and makes a small golden. */
export function landscape(width: number, height: number, kind: keyof typeof SKIES) {
  const { top, low, sun, hill } = SKIES[kind];
  const mixed = (a, b, share) => a.map((value, at) => value + (b[at] - value) * Math.min(1, Math.max(0, share)));
  return paint(width, height, (x, y) => {
    const [across, down] = [x / width, y / height];
    const below = (base, waves) =>
      (down - base - 0.05 * Math.sin(across * waves) - 0.02 * Math.sin(across * 23)) * height;
    const sky = mixed(top, low, down * 1.5);
    const lit = mixed(sky, sun, Math.min(width, height) * 0.12 - Math.hypot(x - width * 0.76, y - height * 0.3));
    const far = mixed(lit, mixed(hill, low, 0.5), below(0.66, 7));
    return [...mixed(far, hill, below(0.8, 4)).map(Math.round), 255];
  });
}

/** A head and shoulders. */
export const portrait = () =>
  paint(120, 150, (x, y) => {
    if (Math.hypot(x - 60, y - 62) < 27) return [240, 190, 150, 255];
    return Math.hypot(x - 60, y - 146) < 52 ? [200, 60, 70, 255] : [70, 130, 180, 255];
  });

function luminance(pixel: number[]) {
  const [r, g, b] = pixel.map((value) =>
    value / 255 <= 0.04045 ? value / 255 / 12.92 : ((value / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

/** As WCAG 2 defines it. */
export function contrastOf(a: number[], b: number[]) {
  const [dark, light] = [luminance(a), luminance(b)].sort((x, y) => x - y);
  return (light + 0.05) / (dark + 0.05);
}

/** The letters of a lettering on each of its lines, counted by their baselines. */
export function lineLengths({ shapes }) {
  const baselines = shapes.map(({ y }) => y);
  return [...new Set(baselines)].map((y) => baselines.filter((each) => each === y).length);
}
