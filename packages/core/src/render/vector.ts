import type { Rect } from '../image/geometry.ts';
import type { Job } from '../plan/drawing.ts';

/** sharp rasterises up to 32,767 pixels a side. A closer look than that is enlarged from there. */
const MAX_SIDE = 32_000;
/** What a crop cuts off counts too, as it is held in memory. */
const MAX_PIXELS = 100_000_000;

/** Moves a vector source's crop and scaling into its decoding, so that the steps never enlarge pixels. */
export function withVectorView(job: Job): Job {
  const { drawing, inputs } = job;
  const { source } = inputs;
  if (source?.format !== 'svg') return job;

  const { scaled, region = { left: 0, top: 0, width: source.width, height: source.height } } = drawing.picture;
  const [wantedX, wantedY] = [scaled.width / region.width, scaled.height / region.height];
  const share = Math.min(
    1,
    MAX_SIDE / (Math.max(wantedX, wantedY) * Math.max(source.width, source.height)),
    Math.sqrt(MAX_PIXELS / (scaled.width * scaled.height)),
  );
  const [x, y] = [wantedX * share, wantedY * share];
  const side = (length: number): number => Math.max(1, Math.round(length));
  const size = { width: side(source.width * x), height: side(source.height * y) };
  const [width, height] = [side(region.width * x), side(region.height * y)];
  const part: Rect = {
    left: Math.min(Math.round(region.left * x), size.width - width),
    top: Math.min(Math.round(region.top * y), size.height - height),
    width,
    height,
  };
  return {
    ...job,
    drawing: { ...drawing, picture: { ...drawing.picture, region: undefined } },
    inputs: { ...inputs, source: { ...source, width, height, view: { size, part } } },
  };
}
