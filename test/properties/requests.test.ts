import fc from 'fast-check';
import { expect } from 'vitest';
import { createEngine } from '../../packages/core/src/index.ts';
import { createImageGen } from '../../packages/core/src/public.ts';
import { accepted, property } from '../support/properties.ts';
import { IMPOSSIBLE, pictures, requests, someParameters, values } from '../support/requests.ts';
import { makeProject } from '../support/studio.ts';

const root = await makeProject(pictures);
const gen = await createImageGen({ root });

const ALIASES = { overlayImage: 'overlay', compression: 'quality' };

/** One way of writing a request as a URL, of the many that `dice` can choose. */
function spell(request, dice) {
  const pick = (...options) => options[dice.next().value % options.length];
  const inAnyCase = (text) => text.replace(/[a-z]/gi, (letter) => pick(letter.toLowerCase(), letter.toUpperCase()));
  const escaped = (character) => inAnyCase(Buffer.from(character).toString('hex').replace(/../g, '%$&'));
  const written = (character) => (/[&#%+]/.test(character) ? escaped(character) : character);
  const encoded = (text) =>
    text.replace(/./gu, (each) => pick(escaped(each), written(each), written(each).replace(' ', '+')));
  const pairs = Object.entries(request).map(([key, value]) => {
    const name = inAnyCase(pick(key, ALIASES[key] ?? key));
    const pair = `${encoded(name)}=${encoded(key === 'text' ? value : inAnyCase(String(value)))}`;
    return { pair: pair + pick('&', '&amp;', '&&'), place: dice.next().value };
  });
  const query = pairs.sort((a, b) => a.place - b.place).map(({ pair }) => pair);
  return pick('', '?', '/ImageGen.ashx?', '~/umbraco/IMAGEGEN.ASPX?&') + query.join('');
}

const dice = fc.infiniteStream(fc.noBias(fc.nat(59)));

property(
  'order, case and encoding of parameters do not change the name',
  400,
  [requests, dice],
  async (request, dice) => {
    const plan = await accepted(gen.plan(request), IMPOSSIBLE);
    const url = spell(request, dice);
    expect((await gen.plan(url)).fileName, url).toBe(plan.fileName);
  },
);

/** Other parameters that would undo what a class sets. */
const WAYS_ROUND = {
  width: ['widths', 'densities'],
  height: ['widths', 'densities'],
  widths: ['densities'],
  densities: ['widths'],
  format: ['formats'],
  formats: ['format'],
  align: ['focus'],
  vAlign: ['focus'],
  overlayImage: ['overlayMargin'],
  text: ['markup'],
};

const filesOf = (set) =>
  [set, ...set.sources]
    .flatMap(({ candidates }) => candidates.map(({ plan }) => plan.fileName))
    .concat(set.src.fileName);

property(
  'nothing in a request changes what a locking class sets',
  300,
  [someParameters(8, 1), requests, fc.record(values), fc.boolean()],
  async (locked, request, others, isInherited) => {
    const parent = { ...locked, overridesQueryString: false };
    const classes = isInherited ? { parent, locking: { inheritFromClass: 'parent' } } : { locking: locked };
    const engine = await createEngine({ root, classes });
    const keys = Object.keys(locked).flatMap((key) => [key, ...(WAYS_ROUND[key] ?? [])]);
    const rest = Object.fromEntries(Object.entries(request).filter(([key]) => !keys.includes(key)));
    const rivals = keys.flatMap((key) => [key, ALIASES[key] ?? key.toUpperCase()].map((name) => [name, others[key]]));

    const alone = await accepted(engine.planSet({ ...rest, class: 'locking' }), IMPOSSIBLE);
    const contested = await engine.planSet({ ...rest, class: 'locking', ...Object.fromEntries(rivals) });
    expect(filesOf(contested)).toEqual(filesOf(alone));
    const writtenOut = await engine.planSet({ ...rest, ...locked });
    expect(contested.src.recipe).toMatchObject(writtenOut.src.recipe);
  },
);
