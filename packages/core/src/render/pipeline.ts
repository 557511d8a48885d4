import type { Sharp } from 'sharp';
import { ImageGenError, messageOf } from '../errors.ts';
import type { Job } from '../plan/drawing.ts';
import type { Encoded } from '../quality/encoding.ts';
import { drawFrames } from './animation.ts';
import { drawPlainCandidate } from './candidate.ts';
import { discard, type Step } from './canvas.ts';
import { assertIntact, excuse } from './decode.ts';
import { encode, encodePixels } from './encode.ts';
import { writeIcon } from './icon.ts';
import { withinLimit } from './max-bytes.ts';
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

async function drawInSteps(job: Job, stages: Stages): Promise<Encoded> {
  const { drawing } = job;
  const { source } = job.inputs;
  if (drawing.isAnimated && source) {
    const { pixels, timing } = await drawFrames(source, (frame) => applySteps(frame, job));
    return encodePixels(pixels, job, timing);
  }
  const image = await applySteps(await (source ? stages.open(source, drawing.stages) : textAlone(drawing)), job);
  return encode(image, job);
}

async function drawFile(job: Job, stages: Stages): Promise<Encoded> {
  const { source } = job.inputs;
  const { container, frame } = job.drawing;
  if (source && container?.type === 'svg') return { data: await writeSvg(source, frame.result, container) };
  if (container?.type === 'ico') {
    const { data } = await drawFile(
      { ...job, drawing: { ...job.drawing, container: undefined, maxBytes: undefined } },
      stages,
    );
    return { data: await writeIcon(data, frame.result) };
  }
  return (
    (await drawPlainText(job)) ?? (await drawPlainCandidate(job, stages)) ?? drawInSteps(withVectorView(job), stages)
  );
}

export async function draw(job: Job, stages: Stages): Promise<Encoded> {
  const { source, overlay: mark } = job.inputs;
  try {
    return withinLimit(await drawFile(job, stages), job);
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
