import { ImageGenError, messageOf } from '../errors.ts';
import type { Job } from '../plan/drawing.ts';
import type { Step } from './canvas.ts';
import { assertIntact, decode } from './decode.ts';
import { encode } from './encode.ts';
import { border } from './steps/border.ts';
import { colorMode } from './steps/color-mode.ts';
import { crop } from './steps/crop.ts';
import { fitMaximum } from './steps/fit-maximum.ts';
import { flatten } from './steps/flatten.ts';
import { flip } from './steps/flip.ts';
import { keyOut } from './steps/key-out.ts';
import { overlay } from './steps/overlay.ts';
import { pad } from './steps/pad.ts';
import { resize } from './steps/resize.ts';
import { rotate } from './steps/rotate.ts';

/** The order of work, whatever the order of the parameters. */
const steps: readonly Step[] = [
  keyOut,
  crop,
  resize,
  colorMode,
  flip,
  pad,
  border,
  rotate,
  fitMaximum,
  overlay,
  flatten,
];

export async function draw(job: Job): Promise<Buffer> {
  const { source, overlay: mark } = job.inputs;
  try {
    let image = await decode(source);
    for (const step of steps) image = await step(image, job);
    return await encode(image, job.drawing);
  } catch (cause) {
    if (cause instanceof ImageGenError) throw cause;
    for (const input of [source, mark]) if (input) await assertIntact(input);
    throw new ImageGenError('render-failed', `${source.label} could not be rendered: ${messageOf(cause)}`, {
      hint: 'Try a smaller size or another format.',
      cause,
    });
  }
}
