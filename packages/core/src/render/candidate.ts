import { freeBuffer } from '../image/free-buffer.ts';
import { sameSize } from '../image/geometry.ts';
import type { Drawing, Job } from '../plan/drawing.ts';
import type { Encoded } from '../quality/encoding.ts';
import { scale } from './edges.ts';
import { encodePixels } from './encode.ts';
import type { Stages } from './stages.ts';

function isOnlyScaled(drawing: Drawing): boolean {
  const { stages, picture, filters, frame, hasAlpha, format, quality, maxBytes, isHeldToSource, ...others } = drawing;
  const changes = [
    picture.window,
    picture.padded,
    frame.border,
    frame.angle,
    ...Object.keys(filters),
    ...Object.values(others),
  ];
  return sameSize(frame.result, picture.scaled) && !changes.some(Boolean);
}

/** A candidate that no step touches goes from its stage to the encoder, with no copy on the way. Undefined for any other job. */
export async function drawPlainCandidate(job: Job, stages: Stages): Promise<Encoded | undefined> {
  const {
    drawing,
    inputs: { source },
  } = job;
  const lastStage = drawing.stages?.at(-1);
  if (!source || !drawing.stages || !lastStage || !isOnlyScaled(drawing)) return undefined;
  const { scaled } = drawing.picture;
  if (sameSize(lastStage, scaled)) return encodePixels(await stages.pixels(source, drawing.stages), job);
  const pixels = await scale(await stages.open(source, drawing.stages), scaled);
  return encodePixels(pixels, job).finally(() => freeBuffer(pixels.data));
}
