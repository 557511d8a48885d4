import { digestOf, filesOf } from '@imagegen/core';
import type { Build } from '../build/build.ts';
import { readBytes, type SiteFile } from './files.ts';

/** The files that have the bytes of a source or an overlay, with its name. Only those of the same size are read. */
export function copiesOfSources(files: readonly SiteFile[], build: Build): Map<SiteFile, string> {
  const sources = build.images.all().flatMap(({ plan }) => filesOf({ ...plan.job.inputs, fonts: [] }));
  const sizes = new Set(sources.map(({ bytes }) => bytes));
  const labels = new Map(sources.map(({ digest, label }) => [digest, label]));
  return new Map(
    files.flatMap((each) => {
      const label = sizes.has(each.stats.size) ? labels.get(digestOf(readBytes(each.file))) : undefined;
      return label === undefined ? [] : [[each, label]];
    }),
  );
}
