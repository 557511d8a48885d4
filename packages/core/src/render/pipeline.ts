import type { Sharp } from 'sharp';
import { ImageGenError, messageOf } from '../errors.ts';
import type { Job } from '../plan/drawing.ts';
import { drawFrames } from './animation.ts';
import { fromPixels, type Step } from './canvas.ts';
import { assertIntact, decode } from './decode.ts';
import { encode } from './encode.ts';
import { drawPlainText } from './plain-text.ts';
import type { Stages } from './stages.ts';
import { blur } from './steps/blur.ts';
import { border } from './steps/border.ts';
import { brightness } from './steps/brightness.ts';
import { colorMode } from './steps/color-mode.ts';
import { contrast } from './steps/contrast.ts';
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
import { saturation } from './steps/saturation.ts';
import { sharpen } from './steps/sharpen.ts';
import { text, textAlone } from './steps/text.ts';
import { withVectorView } from './vector.ts';

/** The order of work, whatever the order of the parameters. */
const steps: readonly Step[] = [
  keyOut,
  crop,
  resize,
  colorMode,
  brightness,
  contrast,
  saturation,
  blur,
  sharpen,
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

async function applySteps(start: Sharp, job: Job): Promise<Sharp> {
  let image = start;
  for (const step of steps) image = await step(image, job);
  return image;
}

async function startOf({ drawing, inputs: { source } }: Job, stages: Stages): Promise<Sharp> {
  if (!source) return textAlone(drawing);
  return drawing.stages ? fromPixels(await stages.through(source, drawing.stages)) : decode(source);
}

async function drawInSteps(job: Job, stages: Stages): Promise<Buffer> {
  const { drawing, inputs } = job;
  if (!drawing.isAnimated || !inputs.source) return encode(await applySteps(await startOf(job, stages), job), drawing);
  const { image, timing } = await drawFrames(inputs.source, (frame) => applySteps(frame, job));
  return encode(image, drawing, timing);
}

export async function draw(job: Job, stages: Stages): Promise<Buffer> {
  const { source, overlay: mark } = job.inputs;
  try {
    return (await drawPlainText(job)) ?? (await drawInSteps(withVectorView(job), stages));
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
