import { createHmac, timingSafeEqual } from 'node:crypto';
import { splitQuery } from '../params/query.ts';

const KEY = 'signature';
/** 128 bits. */
const LENGTH = 32;

/** It covers the pairs as they are read, in order, so that encoding and the URL's path make no difference. */
function signatureOf(query: string, secret: string): string {
  const pairs = splitQuery(query).map(({ name, value }) => [name, value]);
  return createHmac('sha256', secret).update(JSON.stringify(pairs)).digest('hex').slice(0, LENGTH);
}

/** `query` has no leading `?`. */
export function splitSignature(query: string): { unsigned: string; signatures: string[]; fragment: string } {
  const [, pairs = '', fragment = ''] = /^([^#]*)(.*)$/s.exec(query) ?? [];
  const kept: string[] = [];
  const signatures: string[] = [];
  for (const written of pairs.split(/&(?:amp;)*/i)) {
    const [pair] = splitQuery(written);
    if (pair?.name === KEY) signatures.push(pair.value);
    else if (pair) kept.push(written);
  }
  return { unsigned: kept.join('&'), signatures, fragment };
}

/** Adds a signature to a query that has no leading `?`, in place of any that it had. */
export function signQuery(query: string, secret: string): string {
  // Browsers drop raw tabs and line breaks, which would change what was signed.
  const { unsigned, fragment } = splitSignature(query.replace(/[\t\r\n]/g, encodeURIComponent));
  return `${unsigned}${unsigned && '&'}${KEY}=${signatureOf(unsigned, secret)}${fragment}`;
}

export function isSignatureOf(signature: string, unsigned: string, secret: string): boolean {
  const [given, wanted] = [Buffer.from(signature), Buffer.from(signatureOf(unsigned, secret))];
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}
