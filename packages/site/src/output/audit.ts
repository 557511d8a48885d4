import { existsSync } from 'node:fs';
import path from 'node:path';
import { lineFinder } from '@imagegen/core';
import type { Build } from '../build/build.ts';
import { type Fault, leftoversIn, standInsIn } from './faults.ts';
import { filesIn, mayBeText, readTextFile, type SiteFile, servedName } from './files.ts';
import { NamedImages } from './named-images.ts';
import type { Output } from './output.ts';
import { warnOfSocialImages } from './social.ts';
import { copiesOfSources } from './sources.ts';
import { Unnamed } from './unnamed.ts';

/** What a host knows beyond where its output is. */
export interface Audit extends Output {
  /** A server's folder, which no visitor reads. */
  isPrivate?: boolean;
  /** Whether the site itself has published this file: it has imported it, or the folder held it before. */
  isSiteOwn?(name: string): boolean;
  /** Another folder that is served at the same URL, and holds the images. */
  imagesIn?: string | undefined;
  /** Finds the bundler's placeholders for our files. */
  placeholders?: RegExp | undefined;
}

/** The bundler's lists name every asset, and lead no visitor to any. */
const MANIFEST = /(?:^|\/)\.vite\//;

/** Looks at an output where it finally lies, and reports each fault. Gives whether the site would be broken by them. */
export async function audit(build: Build, output: Audit): Promise<boolean> {
  const { folder, images, isPrivate, isApart, isSiteOwn, placeholders } = output;
  const { publicDir } = build.engine.settings;
  const files = filesIn(folder).filter(({ name, file }) => !MANIFEST.test(name) && !isApart?.(file));
  const mayLeak = ({ name }: SiteFile): boolean => !isPrivate && !images.has(name) && !isSiteOwn?.(name);
  const copies = copiesOfSources(files.filter(mayLeak), build);
  // One that a page links to is published on purpose.
  const leaks = new Unnamed(
    [...copies.keys()].filter(({ name }) => !publicDir || !existsSync(path.join(publicDir, name))),
  );
  const namedImages = new NamedImages([...(output.imagesIn ? filesIn(output.imagesIn) : []), ...files], build, output);

  let isSpoilt = false;
  for (const { name, file } of files.filter(mayBeText)) {
    const { text } = readTextFile(file);
    const lineAt = lineFinder(text);
    const report = ({ index, ...fault }: Fault): void =>
      build.report.add('error', { code: 'bad-output', ...fault, file, line: lineAt(index) });
    const broken = [
      ...standInsIn(text, placeholders),
      ...(isPrivate ? [] : await namedImages.faultsIn(text, servedName(name))),
    ];
    isSpoilt ||= broken.length > 0;
    // A reference that is left is a bad reference like any other, which `onError` may let stay.
    for (const fault of [...broken, ...(isPrivate ? [] : await leftoversIn(text, servedName(name), build))])
      report(fault);
    leaks.note(text);
    if (!isPrivate) warnOfSocialImages(text, name, build, output);
  }

  for (const leak of leaks.files) {
    build.report.add('error', {
      code: 'bad-output',
      message: `This is the untouched original of ${copies.get(leak)}, which the site gives only to imagegen.`,
      hint: 'Stop the plugin that copies it. To publish it on purpose, link to it, or move it to the public folder.',
      file: leak.file,
    });
  }
  return isSpoilt || leaks.files.length > 0;
}
