// The entry of a worker thread: it decodes one HEIC. It imports nothing of ours, so that it starts at once.
import { createRequire } from 'node:module';
import { parentPort, workerData } from 'node:worker_threads';

export interface HeicOrder {
  /** The path of libheif-js. */
  decoder: string;
  file: Uint8Array<ArrayBuffer>;
}

export interface HeicPixels {
  data: Uint8Array<ArrayBuffer>;
  width: number;
  height: number;
  channels: 3 | 4;
}

export type HeicAnswer = HeicPixels | { fault: string };

interface HeifImage {
  get_width(): number;
  get_height(): number;
  is_primary(): boolean;
  has_alpha_channel(): boolean;
  is_premultiplied_alpha(): boolean;
  display(target: { data: Uint8Array }, done: (filled: object | null) => void): void;
}

interface Libheif {
  HeifDecoder: new () => { decode(file: Uint8Array): HeifImage[] };
}

/** In place. */
function dropAlpha(rgba: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  let end = 0;
  for (let at = 0; at < rgba.length; at += 4) {
    for (let channel = 0; channel < 3; channel++) rgba[end++] = rgba[at + channel] ?? 0;
  }
  return rgba.subarray(0, end);
}

function unpremultiply(rgba: Uint8Array): void {
  for (let at = 0; at < rgba.length; at++) {
    if (at % 4 !== 3) rgba[at] = Math.min(255, Math.round((255 * (rgba[at] ?? 0)) / (rgba[at | 3] || 255)));
  }
}

async function decode({ decoder, file }: HeicOrder): Promise<HeicAnswer> {
  let fault = 'the decoder gave no reason';
  // The library says what went wrong only by printing it.
  console.log = (...said: (string | { message?: string } | undefined)[]) => {
    const last = said.at(-1);
    fault = (typeof last === 'string' ? last : last?.message) ?? fault;
  };
  const { HeifDecoder }: Libheif = createRequire(decoder)(decoder);
  const images = new HeifDecoder().decode(file);
  const image = images.find((each) => each.is_primary()) ?? images[0];
  if (!image) return { fault };
  const [width, height] = [image.get_width(), image.get_height()];
  const data = new Uint8Array(width * height * 4);
  if (!(await new Promise((resolve) => image.display({ data }, resolve)))) return { fault };
  if (!image.has_alpha_channel()) return { data: dropAlpha(data), width, height, channels: 3 };
  if (image.is_premultiplied_alpha()) unpremultiply(data);
  return { data, width, height, channels: 4 };
}

const answer = await decode(workerData);
parentPort?.postMessage(answer, 'data' in answer ? [answer.data.buffer] : []);
