// Valid files that are cheap to make, however much they hold.
import { crc32, deflateSync } from 'node:zlib';
import sharp from 'sharp';

function pngChunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), data]);
  const chunk = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(body), chunk.length - 4);
  return chunk;
}

/** A black square, at one bit a pixel. */
export function blackPng(side) {
  const header = Buffer.from([...Array(8).fill(0), 1, 0, 0, 0, 0]);
  for (const at of [0, 4]) header.writeUInt32BE(side, at);
  const rows = deflateSync(Buffer.alloc((1 + Math.ceil(side / 8)) * side), { level: 1 });
  const chunks = [pngChunk('IHDR', header), pngChunk('IDAT', rows), pngChunk('IEND', Buffer.alloc(0))];
  return Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), ...chunks]);
}

/** A square whose frames each paint its first pixel, black and white in turn. */
export function blinkingGif(side, frames) {
  const screen = Buffer.from('00000000800000000000ffffff', 'hex');
  for (const at of [0, 2]) screen.writeUInt16LE(side, at);
  const frame = (index) => `21f90404020000002c0000000001000100000202${index % 2 ? '4c' : '44'}0100`;
  const body = Buffer.from(`${Array.from({ length: frames }, (_, index) => frame(index)).join('')}3b`, 'hex');
  return Buffer.concat([Buffer.from('GIF89a'), screen, body]);
}

/** Two tiny frames, and then the second again and again. */
export async function blinkingWebp(frames) {
  const two = await sharp(blinkingGif(2, 2), { animated: true }).webp({ lossless: true }).toBuffer();
  const file = Buffer.concat([two, ...Array(frames - 2).fill(two.subarray(two.lastIndexOf('ANMF')))]);
  file.writeUInt32LE(file.length - 8, 4);
  return file;
}

export const squareSvg = (side) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${side}" height="${side}"><circle cx="50%" cy="50%" r="40%"/></svg>`;
