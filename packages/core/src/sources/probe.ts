import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import pLimit from 'p-limit';
import { ImageGenError, systemCodeOf } from '../errors.ts';
import { type Format, isFormat } from '../formats.ts';
import type { Size } from '../layout/geometry.ts';
import { enforceLimit, type Limits } from '../limits.ts';
import { openImage } from '../sharp.ts';
import { damaged } from './damage.ts';
import { statsOf, versionOf } from './disk.ts';
import { sniffType } from './sniff.ts';

/** A file that goes into a result. */
export interface InputFile {
  path: string;
  /** As the request wrote it. Messages use this, as they must not reveal the path. */
  label: string;
  digest: string;
  bytes: number;
}

/** The size is that of the upright picture. */
export interface Source extends InputFile, Size {
  format: Format;
  hasAlpha: boolean;
  isAnimated: boolean;
  /** What to write as Image to get this file again, when `{random}` drew it. */
  drawnAs?: string;
}

export function digestOf(data: Buffer | string): string {
  return createHash('sha256').update(data).digest('hex');
}

function readBytes(path: string, label: string): Promise<Buffer> {
  return readFile(path).catch((cause: unknown) => {
    const hint = "Check the file's permissions, and that nothing moved it.";
    throw new ImageGenError('file-unreadable', `${label} cannot be read (${systemCodeOf(cause)}).`, { hint, cause });
  });
}

/** The very bytes that the plan saw: others would give a wrong picture under the planned name. */
export async function readInput({ path, label, digest }: InputFile): Promise<Buffer> {
  const bytes = await readBytes(path, label);
  if (digestOf(bytes) === digest) return bytes;
  throw new ImageGenError('source-changed', `${label} changed while it was being used.`, { hint: 'Try again.' });
}

async function probeFile(path: string, label: string, limits: Limits): Promise<Source> {
  enforceLimit(limits, 'sourceBytes', statsOf(path)?.size ?? 0, `The size of ${label} in bytes`);
  const bytes = await readBytes(path, label);
  const format = sniffType(bytes);
  if (!isFormat(format)) {
    const hint = format.includes('LFS') ? 'Run `git lfs pull`.' : 'Use a JPEG, PNG, GIF, WebP, AVIF or TIFF image.';
    throw new ImageGenError('unsupported-image', `${label} is not a usable image: it is ${format}.`, { hint });
  }
  const metadata = await (await openImage(bytes)).metadata().catch((cause: unknown) => {
    throw damaged(label, bytes, cause);
  });
  const { width, height } = metadata.autoOrient;
  enforceLimit(limits, 'sourcePixels', width * height, `The number of pixels in ${label}`);
  const isAnimated = format !== 'tiff' && (metadata.pages ?? 1) > 1;
  const { hasAlpha } = metadata;
  return { path, label, digest: digestOf(bytes), bytes: bytes.length, format, width, height, hasAlpha, isAnimated };
}

export type Probe = (path: string, label: string) => Promise<Source>;

/** Reads each file once for as long as it stays the same. */
export function createProbe(limits: Limits): Probe {
  const probes = new Map<string, { version: string | undefined; source: Promise<Source> }>();
  // A page with a thousand photos must not hold them all in memory at once.
  const limit = pLimit(4);
  return async (path, label) => {
    const version = versionOf(path);
    const known = probes.get(path);
    // A failure is not shared, as its message holds the label of the request that met it.
    const source = known && known.version === version ? await known.source.catch(() => undefined) : undefined;
    if (source) return { ...source, label };
    const probing = limit(probeFile, path, label, limits);
    probes.set(path, { version, source: probing });
    return probing;
  };
}
