import type { Anchor, Size } from '../image/geometry.ts';
import { ATTENTION_SAMPLE } from '../layout/picture.ts';
import type { Source } from '../sources/probe.ts';
import { settle } from './canvas.ts';
import { decode } from './decode.ts';

/** Where a window of this size belongs on the sample. It asks the source, so all frames and sizes get one answer. */
export async function findAttention(source: Source, window: Size): Promise<Anchor> {
  const sample = await settle((await decode(source)).resize({ ...ATTENTION_SAMPLE, fit: 'fill' }));
  const cropped = sample.resize({ ...window, fit: 'cover', position: 'attention' });
  const { info } = await cropped.raw().toBuffer({ resolveWithObject: true });
  const share = (offset: number, slack: number): number => (slack > 0 ? Math.abs(offset) / slack : 0.5);
  return {
    x: share(info.cropOffsetLeft ?? 0, ATTENTION_SAMPLE.width - window.width),
    y: share(info.cropOffsetTop ?? 0, ATTENTION_SAMPLE.height - window.height),
  };
}
