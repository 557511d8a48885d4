import { fitInside } from '../image/geometry.ts';
import { toPixels } from '../render/canvas.ts';
import { decode } from '../render/decode.ts';
import type { Source } from '../sources/probe.ts';

const SAMPLE = { width: 96, height: 96 };

/** The mean of the commonest of 4,096 kinds of colour, as `#rrggbb`. A pixel counts as much as it is opaque. */
export async function dominantColor(source: Source, bytes: Buffer): Promise<string> {
  const image = await decode({ ...source, ignoresWarnings: true }, bytes);
  // Any other kernel would mix colours that the picture does not have.
  const sample = image.resize({ ...fitInside(source, SAMPLE), fit: 'fill', kernel: 'nearest' });
  const { data } = await toPixels(sample.ensureAlpha());
  const kinds = new Map<number, { weight: number; sums: number[] }>();
  for (let at = 0; at < data.length; at += 4) {
    const [key, alpha] = [data.readUInt32BE(at) & 0xf0f0f000, data.readUInt8(at + 3)];
    const { weight, sums } = kinds.get(key) ?? { weight: 0, sums: [0, 0, 0] };
    kinds.set(key, {
      weight: weight + alpha,
      sums: sums.map((sum, channel) => sum + alpha * data.readUInt8(at + channel)),
    });
  }
  const { weight, sums } = [...kinds.values()].reduce((most, each) => (each.weight > most.weight ? each : most));
  return `#${Buffer.from(sums.map((sum) => Math.round(sum / (weight || 1)))).toString('hex')}`;
}
