import type { Sharp } from 'sharp';
import { ImageGenError, messageOf } from '../errors.ts';
import type { Job } from '../plan/drawing.ts';
import { drawFrames } from './animation.ts';
import { discard, type Step } from './canvas.ts';
import { assertIntact, excuse } from './decode.ts';
import { encode } from './encode.ts';
import { writeIcon } from './icon.ts';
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
import { writeSvg } from './svg.ts';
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
  for (const step of steps) {
    const next = await step(image, job);
    if (next !== image) discard(image);
    image = next;
  }
  return image;
}

async function drawInSteps(job: Job, stages: Stages): Promise<Buffer> {
  const { drawing } = job;
  const { source } = job.inputs;
  if (drawing.isAnimated && source) {
    const { image, timing } = await drawFrames(source, (frame) => applySteps(frame, job));
    return encode(image, drawing, timing);
  }
  const image = await applySteps(await (source ? stages.open(source, drawing.stages) : textAlone(drawing)), job);
  return encode(image, drawing).finally(() => discard(image));
}

export async function draw(job: Job, stages: Stages): Promise<Buffer> {
  const { source, overlay: mark } = job.inputs;
  const { container, frame } = job.drawing;
  try {
    if (source && container?.type === 'svg') return await writeSvg(source, frame.result, container);
    const data = (await drawPlainText(job)) ?? (await drawInSteps(withVectorView(job), stages));
    return container?.type === 'ico' ? await writeIcon(data, frame.result) : data;
  } catch (cause) {
    if (cause instanceof ImageGenError) throw cause;
    if ([source, mark].some((input) => input?.format === 'jpeg' && !input.isExcused)) {
      const inputs = { ...job.inputs, source: await excuse(source), overlay: await excuse(mark) };
      return draw({ ...job, inputs }, stages);
    }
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
