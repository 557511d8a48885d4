import type { Sharp } from 'sharp';
import type { Timing } from '../quality/picture.ts';
import { openImage, type Pixels } from '../sharp.ts';
import { readInput, type Source } from '../sources/probe.ts';
import { fromPixels, toPixels } from './canvas.ts';

/** The most that sharp's encoders take. */
const MAX_DELAY_MS = 65_535;

/** sharp orients only a still, and only one that is a file. */
async function upright(frame: Sharp, orientation: number): Promise<Sharp> {
  if (orientation === 1) return frame;
  return openImage(await frame.withMetadata({ orientation }).png({ compressionLevel: 0 }).toBuffer(), {
    autoOrient: true,
  });
}

/** Each frame is drawn as a still: sharp's own steps would turn, flip and mark the strip of frames as a whole. */
export async function drawFrames(
  source: Source,
  drawFrame: (frame: Sharp) => Promise<Sharp>,
): Promise<{ pixels: Pixels; timing: Timing }> {
  const animation = await openImage(await readInput(source), { animated: true });
  const { delay = [], loop = 0, orientation = 1 } = await animation.metadata();
  const strip = await toPixels(animation);
  const [height, length] = [strip.height / source.frames, strip.data.length / source.frames];

  let drawn: Pixels | undefined;
  for (let index = 0; index < source.frames; index++) {
    const frame = await fromPixels({
      ...strip,
      height,
      data: strip.data.subarray(index * length, (index + 1) * length),
    });
    const result = await toPixels(await drawFrame(await upright(frame, orientation)));
    drawn ??= { ...result, data: Buffer.allocUnsafe(result.data.length * source.frames) };
    result.data.copy(drawn.data, index * result.data.length);
  }

  return {
    pixels: drawn ? { ...drawn, height: drawn.height * source.frames } : strip,
    timing: { loop, delay: delay.map((each) => Math.min(each, MAX_DELAY_MS)) },
  };
}
