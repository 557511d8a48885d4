import type { Warn } from '../../errors/errors.ts';
import type { Spellings } from '../../params/readers.ts';
import type { InputFile } from '../../sources/probe.ts';
import type { RequestScope } from '../../sources/resolve.ts';
import { defaultFaces, findFaces } from './families.ts';
import { type FontFile, type LoadedFace, loadFont } from './file.ts';
import { closest, cutOf, type Emphasis, type FaceSource, isNamed } from './matching.ts';
import type { NamedInstance } from './sfnt.ts';
import { type Typeface, typefaceOf } from './typeface.ts';

/** One font in one style, with its fallbacks. */
export interface FontStack {
  /** The font's own face, which spaces the lines even when it has none of their characters. */
  primary: Typeface;
  pick(grapheme: string): Promise<Typeface>;
}

const MAX_NAMED_CHARACTERS = 8;
const ASKS_FOR_COLOR = '\ufe0f';
const EMOJI_SEQUENCE = /^\p{Emoji}./su;

const codePointsOf = (text: string): number[] => [...text].map((character) => character.codePointAt(0) ?? 0);

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}

function findSubFamily({ faces }: FontFile, name: string): { face: LoadedFace; instance?: NamedInstance } | undefined {
  for (const face of faces) {
    const instance = face.instances.find(({ names }) => isNamed(names, name));
    if (instance || isNamed([...face.subFamilies, ...face.fullNames], name)) return { face, instance };
  }
  return undefined;
}

function describeCharacter(grapheme: string): string {
  const codes = codePointsOf(grapheme).map((code) => `U+${code.toString(16).toUpperCase().padStart(4, '0')}`);
  return `"${grapheme}" (${codes.join(' ')})`;
}

/** Finds the face for each character of one text, and keeps track of the files that this took. */
export class FontPicker {
  readonly #scope: RequestScope;
  readonly #files = new Map<string, InputFile>();
  readonly #sources = new Map<string, Promise<FaceSource[]>>();
  readonly #stacks = new Map<string, Promise<FontStack>>();
  readonly #missing = new Set<string>();

  constructor(scope: RequestScope) {
    // What is wrong with a font is met again in each of its styles.
    const said = new Set<string>();
    const warn: Warn = (code, message) => {
      if (!said.has(message)) scope.warn(code, message);
      said.add(message);
    };
    this.#scope = { ...scope, warn };
  }

  /** Those that lacked a character count too, as a change to them may change the result. */
  get files(): InputFile[] {
    return [...this.#files.values()];
  }

  stackOf(font: Spellings, emphasis: Emphasis): Promise<FontStack> {
    return remembered(this.#stacks, JSON.stringify([font, emphasis]), () => this.#makeStack(font, emphasis));
  }

  warnOfMissing(): void {
    if (this.#missing.size === 0) return;
    const missing = [...this.#missing];
    const named = missing.slice(0, MAX_NAMED_CHARACTERS).map(describeCharacter).join(', ');
    const rest = missing.length > MAX_NAMED_CHARACTERS ? ` and ${missing.length - MAX_NAMED_CHARACTERS} more` : '';
    const forEmoji = missing.some((each) => /\p{Emoji_Presentation}|\ufe0f/u.test(each))
      ? ' For emoji, install @infolektuell/noto-color-emoji. A font of SVG pictures cannot be drawn.'
      : '';
    const message = `No font can draw ${named}${rest}. Add one that can to \`fallbackFonts\`.${forEmoji}`;
    this.#scope.warn('missing-glyph', message);
  }

  async #makeStack(font: Spellings, emphasis: Emphasis): Promise<FontStack> {
    const sourcesOf = (name: Spellings): Promise<FaceSource[]> =>
      remembered(this.#sources, JSON.stringify([name, emphasis]), () => findFaces(name, emphasis, this.#scope));
    const opened = new Map<FaceSource, Promise<Typeface>>();
    const open = (source: FaceSource): Promise<Typeface> =>
      remembered(opened, source, () => this.#open(source, emphasis));

    const found = await sourcesOf(font);
    const defaults = defaultFaces(emphasis);
    const own = found.length > 0 ? found : defaults;
    // Fallbacks are looked for only when a character needs them.
    const fonts = [
      () => own,
      ...this.#scope.settings.fallbackFonts.map((name) => () => sourcesOf([name])),
      () => defaults,
    ];
    const search = async (grapheme: string, needsColor = false): Promise<Typeface | undefined> => {
      const codePoints = codePointsOf(grapheme + grapheme.normalize('NFC'));
      for (const sourcesOfFont of fonts) {
        // One subset may have the parts of an emoji, and a later one the whole.
        let inParts: Typeface | undefined;
        for (const source of await sourcesOfFont()) {
          if (source.mayHave && !codePoints.some(source.mayHave)) continue;
          const typeface = await open(source);
          if (!typeface.canDraw(grapheme) || (needsColor && !typeface.isInColor(grapheme))) continue;
          if (!EMOJI_SEQUENCE.test(grapheme) || typeface.joins(grapheme)) return typeface;
          inParts ??= typeface;
        }
        if (inParts) return inParts;
      }
      return undefined;
    };
    const pick = async (grapheme: string): Promise<Typeface> => {
      const typeface =
        (grapheme.includes(ASKS_FOR_COLOR) && (await search(grapheme, true))) || (await search(grapheme));
      if (typeface) return typeface;
      this.#missing.add(grapheme);
      // A letter still shows when only its accent is missing. For the rest, the default font draws a box.
      const [base = grapheme] = grapheme;
      return (base !== grapheme && (await search(base))) || open(defaults[0]);
    };

    const picked = new Map<string, Promise<Typeface>>();
    const primary = await open(found[0] ?? defaults[0]);
    return { primary, pick: (grapheme) => remembered(picked, grapheme, () => pick(grapheme)) };
  }

  async #open(source: FaceSource, emphasis: Emphasis): Promise<Typeface> {
    const { path, label, index, subFamily, declared } = source;
    const file = await loadFont(source, this.#scope.settings.limits);
    this.#files.set(path, { path, label, digest: file.digest, bytes: file.bytes });

    const named = subFamily === undefined ? undefined : findSubFamily(file, subFamily);
    if (subFamily !== undefined && !named) {
      const names = file.faces.flatMap((face) => [face.subFamilies, ...face.instances.map((each) => each.names)]);
      const known = [...new Set(names.flatMap((each) => each.slice(0, 1)))].join(', ');
      this.#scope.warn(
        'font-not-found',
        `${label} has no SubFamily "${subFamily}", which is ignored. It has: ${known}.`,
      );
    }
    const [first] = file.faces;
    const siblings = file.faces.filter(({ families }) => families[0] === first.families[0]);
    const face = named?.face ?? file.faces[index ?? -1] ?? closest(siblings, emphasis) ?? first;
    if (face.old.fault) {
      const message = `The ${face.old.fault} of ${label} cannot be read, and is ignored.`;
      this.#scope.warn('old-font', `${message} Save the font again with a font editor.`);
    }
    return typefaceOf(face, cutOf(face, emphasis, declared, named?.instance));
  }
}
