import { createHash, subtle } from 'node:crypto';

export function digestOf(data: Buffer | string): string {
  return createHash('sha256').update(data).digest('hex');
}

/** The same, on another core. */
export async function digestInBackground(data: Buffer): Promise<string> {
  return Buffer.from(await subtle.digest('SHA-256', data as Uint8Array<ArrayBuffer>)).toString('hex');
}
