import { ImageGenError, messageOf } from '../errors.ts';
import type { Job } from '../plan/drawing.ts';
import type { Step } from './canvas.ts';
import { assertIntact, decode } from './decode.ts';
import { encode } from './encode.ts';
import { drawPlainText } from './plain-text.ts';
import { border } from './steps/border.ts';
import { colorMode } from './steps/color-mode.ts';
import { crop } from './steps/crop.ts';
import { fitMaximum } from './steps/fit-maximum.ts';
import { flatten } from './steps/flatten.ts';
import { flip } from './steps/flip.ts';
import { keyOut } from './steps/key-out.ts';
import { matte } from './steps/matte.ts';
import { overlay } from './steps/overlay.ts';
import { pad } from './steps/pad.ts';
import { resize } from './steps/resize.ts';
import { rotate } from './steps/rotate.ts';
import { text, textAlone } from './steps/text.ts';

/** The order of work, whatever the order of the parameters. */
const steps: readonly Step[] = [
  keyOut,
  crop,
  resize,
  colorMode,
  flip,
  pad,
  text,
  border,
  rotate,
  fitMaximum,
  overlay,
  matte,
  flatten,
];

async function drawInSteps(job: Job): Promise<Buffer> {
  const { source } = job.inputs;
  let image = await (source ? decode(source) : textAlone(job.drawing));
  for (const step of steps) image = await step(image, job);
  return encode(image, job.drawing);
}

export async function draw(job: Job): Promise<Buffer> {
  const { source, overlay: mark } = job.inputs;
  try {
    return (await drawPlainText(job)) ?? (await drawInSteps(job));
  } catch (cause) {
    if (cause instanceof ImageGenError) throw cause;
    for (const input of [source, mark]) if (input) await assertIntact(input);
    throw new ImageGenError(
      'render-failed',
      `${source?.label ?? 'The text'} could not be rendered: ${messageOf(cause)}`,
      {
        hint: 'Try a smaller size or another format.',
        cause,
      },
    );
  }
}
