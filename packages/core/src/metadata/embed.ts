// Puts XMP into a finished file that has none, and leaves its pixels as they are.
import { makeChunk, withChunk } from '../codecs/png-chunks.ts';
import { ImageGenError } from '../errors/errors.ts';
import type { Format } from '../image/formats.ts';
import type { Size } from '../image/geometry.ts';
import { PNG_XMP } from './blocks.ts';
import { embedInAvif } from './embed-avif.ts';

const MAX_SEGMENT = 0xffff;

function embedInJpeg(jpeg: Buffer, xmp: Buffer): Buffer {
  const segment = Buffer.concat([Buffer.from('\xff\xe1..http://ns.adobe.com/xap/1.0/\0', 'latin1'), xmp]);
  if (segment.length - 2 > MAX_SEGMENT) {
    throw new ImageGenError(
      'limit-exceeded',
      "The source's rights are longer than the 64 kB that a JPEG has room for.",
      {
        hint: 'Shorten them, or use another format.',
      },
    );
  }
  segment.writeUInt16BE(segment.length - 2, 2);
  // A JFIF header has to stay first.
  const at = jpeg.readUInt16BE(2) === 0xffe0 ? 4 + jpeg.readUInt16BE(4) : 2;
  return Buffer.concat([jpeg.subarray(0, at), segment, jpeg.subarray(at)]);
}

function riffChunk(type: string, data: Buffer): Buffer {
  const chunk = Buffer.concat([Buffer.from(`${type}....`), data, Buffer.alloc(data.length % 2)]);
  chunk.writeUInt32LE(data.length, 4);
  return chunk;
}

const [HAS_XMP, HAS_ALPHA] = [0x04, 0x10];

/** A simple WebP must first be given the header that says what it holds. */
function embedInWebp(webp: Buffer, xmp: Buffer, { width, height }: Size): Buffer {
  const [first, header] = [webp.toString('latin1', 12, 16), Buffer.alloc(10)];
  // A lossless picture has the same bit at this place.
  if (first === 'VP8L') header[0] = webp.readUInt8(24) & HAS_ALPHA;
  header.writeUIntLE(width - 1, 4, 3);
  header.writeUIntLE(height - 1, 7, 3);
  const added = first === 'VP8X' ? [] : [riffChunk('VP8X', header)];
  const file = riffChunk(
    'RIFF',
    Buffer.concat([Buffer.from('WEBP'), ...added, webp.subarray(12), riffChunk('XMP ', xmp)]),
  );
  file[20] = file.readUInt8(20) | HAS_XMP;
  return file;
}

export const embedders: Partial<Record<Format, (file: Buffer, xmp: Buffer, size: Size) => Buffer>> = {
  jpeg: embedInJpeg,
  png: (png, xmp) => withChunk(png, makeChunk('iTXt', Buffer.from(`${PNG_XMP}\0\0\0\0`), xmp)),
  webp: embedInWebp,
  avif: embedInAvif,
};
