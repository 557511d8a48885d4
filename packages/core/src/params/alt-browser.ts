import { type Reader, verbatim } from './readers.ts';

export const altBrowser: Reader<string, string> = verbatim;
