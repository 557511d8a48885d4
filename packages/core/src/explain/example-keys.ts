import { findConfigFile } from '../config/load.ts';
import type { Engine } from '../engine.ts';
import type { Notice } from './model.ts';

/** The domains of the keys that ImageGen's installer writes. */
const EXAMPLES = /^(?:example|sample)\.com$/i;

/** ImageGen applied no class without a real key, and we apply them all, which changes such a site's pictures. */
export function exampleKeysNotices(engine: Engine): Notice[] {
  const { registeredDomains, namedClasses, folderClasses } = engine.config();
  if (registeredDomains.length === 0 || !registeredDomains.every((domain) => EXAMPLES.test(domain))) return [];
  const file = findConfigFile(engine.settings);
  const unasked = [...new Set([namedClasses.get('default') ?? [], folderClasses].flat())].filter(
    ({ place, params }) => place.file === file && Object.keys(params).length > 0,
  );
  const [first] = unasked;
  if (!first) return [];
  const labels = new Intl.ListFormat('en-GB').format(unasked.map(({ label }) => `"${label}"`));
  const message = [
    "The config has only the installer's example keys, so on a public site ImageGen ignored all its classes.",
    `Here they apply, and ${labels} ${unasked.length > 1 ? 'change' : 'changes'} pictures that name no class.`,
    'To keep the pictures as they were, delete the classes, give --config false, or set `config: false`.',
    'To keep the classes, delete <Registration>.',
  ].join(' ');
  return [{ code: 'example-keys', message, ...first.place }];
}
