import { readFileSync } from 'node:fs';
import { commonCss, styleHashOf, textFilesIn } from '@imagegen/site';
import type { Run } from '../run.ts';
import { folderOf } from '../site.ts';

function mayUseLayout({ session: { engine }, config }: Run): boolean {
  try {
    const { namedClasses, folderClasses, defaults } = engine.config();
    if (defaults.has('layout') || [...namedClasses.values(), ...folderClasses].some(({ params }) => params.layout))
      return true;
  } catch {
    // The build reports the config's error.
  }
  return textFilesIn(folderOf(config.srcDir)).some(({ file }) =>
    /<ImageGen\b[^<]*\slayout=/.test(readFileSync(file, 'utf8')),
  );
}

/** A page's head is sent before its pictures are known, so it gets our CSS if any page may need it. */
export function onDemandCss(run: Run): { css: string; hash: string } | undefined {
  const { engine } = run.session;
  if (!engine.settings.modern && !mayUseLayout(run)) return undefined;
  return { css: commonCss(engine), hash: styleHashOf(commonCss(engine)) };
}
