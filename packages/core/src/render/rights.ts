import type { Job } from '../plan/drawing.ts';
import { readInput } from '../sources/probe.ts';

/** More than any format wraps round its XMP. */
const WRAPPING_BYTES = 200;

/** Has the picture drawn, and then adds its source's rights if they are asked for. They count towards MaxBytes. */
export async function withRights<File extends { data: Buffer }>(
  job: Job,
  drawFile: (job: Job) => Promise<File>,
): Promise<File> {
  const [{ keepsRights, ...drawing }, { source }] = [job.drawing, job.inputs];
  if (!keepsRights || !source) return drawFile(job);
  const [{ readFields }, { rightsPacket }, { embedders }] = await Promise.all([
    import('../metadata/read.ts'),
    import('../metadata/rights.ts'),
    import('../metadata/embed.ts'),
  ]);
  const xmp = rightsPacket(await readFields(await readInput(source), source.format));
  const embed = embedders[drawing.format];
  if (!xmp || !embed) return drawFile({ ...job, drawing });
  const maxBytes = drawing.maxBytes && Math.max(1, drawing.maxBytes - xmp.length - WRAPPING_BYTES);
  const file = await drawFile({ ...job, drawing: { ...drawing, maxBytes } });
  return { ...file, data: embed(file.data, xmp, drawing.frame.result) };
}
