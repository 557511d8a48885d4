import type { Config } from '../config/model.ts';
import type { Engine } from '../engine.ts';
import { ImageGenError } from '../errors/errors.ts';
import type { Settings } from '../options/settings.ts';
import { localPaths } from '../params/paths.ts';
import { splitQuery } from '../params/query.ts';
import { file, type Spellings } from '../params/readers.ts';
import { findParamKey, type Params } from '../params/table.ts';
import { isSignatureOf, splitSignature } from './signature.ts';

/** A named class replaces the folder's, so one that neither marks nor sizes would strip the folder's watermark. */
function wouldUnmark(params: Params, image: Spellings, config: Config, site: string | undefined): boolean {
  const { overlayImage, layers, imageBaseDir, width, height, maxWidth, maxHeight } = params;
  if (overlayImage || layers || imageBaseDir || width || height || maxWidth || maxHeight) return false;
  const paths = localPaths(image, site);
  return config.folderClasses.some(
    (each) => (each.params.overlayImage || each.params.layers) && paths.some(each.matches),
  );
}

/** One image and one class, and nothing more: a second `class`, even an empty one, might be read differently. */
function isPublic(query: string, config: Config, { publicClasses, site }: Settings): boolean {
  const pairs = splitQuery(query);
  const [image, named] = ['image', 'class'].map((key) => pairs.find(({ name }) => findParamKey(name) === key));
  if (pairs.length !== 2 || !image || !named) return false;
  const name = named.value.trim().toLowerCase();
  // A name that no class has would count as none, and give the picture as it is.
  const imageClass = publicClasses.some((each) => each.toLowerCase() === name) && config.namedClasses.get(name);
  const spellings = file.read(image.value, image.withPlus);
  return !!imageClass && !!spellings && !wouldUnmark(imageClass.params, spellings, config, site);
}

/** Gives the query to answer, which is exactly the one that was judged, or throws. */
export function admit(query: string, { settings, config }: Engine, isDev = false): string {
  const { secret } = settings;
  const { unsigned, signatures, fragment } = splitSignature(query);
  if (isDev || secret === undefined) return unsigned + fragment;
  const [signature] = signatures;
  const isAllowed =
    signature === undefined
      ? isPublic(unsigned, config(), settings)
      : signatures.length === 1 && isSignatureOf(signature, unsigned, secret);
  if (isAllowed) return unsigned;
  throw new ImageGenError('not-signed', 'This URL has no valid signature.', {
    hint: 'Make it with `getImage()` or `gen.sign()`, or name only an image and a class that is in `publicClasses`.',
  });
}
