import { inflateSync } from 'node:zlib';
import { asStillAvif } from '../codecs/heif.ts';
import { chunksOf } from '../codecs/png-chunks.ts';
import { firstDirectoryOf } from '../codecs/tiff-directory.ts';
import { orMissing } from '../files/disk.ts';
import type { SourceFormat } from '../formats.ts';
import { MB } from '../limits.ts';
import { openImage } from '../sharp.ts';

/** A file's metadata, still encoded. */
export interface Blocks {
  exif?: Buffer | undefined;
  iptc?: Buffer | undefined;
  xmp?: Buffer | undefined;
}

const [TIFF_XMP, TIFF_IPTC] = [700, 33723];
export const PNG_XMP = 'XML:com.adobe.xmp\0';

/** After the keyword come a flag for compression, its method, and two texts that each end in a zero. */
function textIn(chunk: Buffer): Buffer {
  const text = chunk.subarray(chunk.indexOf(0, chunk.indexOf(0, PNG_XMP.length + 2) + 1) + 1);
  return chunk[PNG_XMP.length] ? inflateSync(text, { maxOutputLength: 16 * MB }) : text;
}

/** They may follow the pixels, where sharp does not look. */
function blocksOfPng(png: Buffer): Blocks {
  const blocks: Blocks = {};
  for (const { type, data } of chunksOf(png)) {
    if (type === 'eXIf') blocks.exif ??= data;
    if (type === 'iTXt' && data.toString('latin1', 0, PNG_XMP.length) === PNG_XMP)
      blocks.xmp ??= orMissing(() => textIn(data));
  }
  return blocks;
}

export async function blocksOf(file: Buffer, format: SourceFormat): Promise<Blocks> {
  if (format === 'svg' || format === 'bmp' || format === 'gif') return {};
  if (format === 'tiff') {
    const directory = firstDirectoryOf(file);
    return { exif: file, iptc: directory.bytes(TIFF_IPTC), xmp: directory.bytes(TIFF_XMP) };
  }
  const { exif, iptc, xmp } = await (await openImage(asStillAvif(file))).metadata().catch((): Blocks => ({}));
  return { exif, iptc, xmp, ...(format === 'png' && blocksOfPng(file)) };
}
