import { ImageGenError } from '../errors.ts';
import { formats, type OutputFormat } from '../formats.ts';
import type { ImageRequest } from '../params/request.ts';
import { compose, type Layout } from './compose.ts';
import { type Draft, draftRequest, type PlanScope } from './draft.ts';
import { type PlaceholderKind, placeholderDrawing } from './placeholder.ts';
import { type Plan, planOf } from './plan.ts';
import { rungsOf } from './sizes.ts';

export interface Candidate {
  plan: Plan;
  /** `480w` or `2x`. Empty for the one candidate of a `<source>` when there is no `srcset`. */
  descriptor: string;
  /** Added to the request's own pairs, these ask a live handler for this candidate. */
  selector: Record<string, string>;
}

/** All the files of one tag, `getImage()` or import. */
export interface ImageSet {
  /** Its warnings are those of the whole set. */
  src: Plan;
  /** Whether the parameter Layout has worked out the widths. */
  hasLadder: boolean;
  /** The `srcset` of the `<img>`. Empty without Widths, Densities or Layout. */
  candidates: Candidate[];
  /** The `<source>`s of a `<picture>`, in order. Empty without Formats. */
  sources: { contentType: string; candidates: Candidate[] }[];
  /** A tiny version of the result, for `placeholderBackground`. Undefined when the result can be transparent. */
  placeholder(kind: PlaceholderKind): Promise<Plan | undefined>;
}

interface Member {
  asked: string;
  layout: Layout;
  descriptor: string;
}

/** `480w.avif`, or `avif` at the size of `src`. */
const candidateName = (asked: string, format: OutputFormat): string => (asked ? `${asked}.${format}` : format);

/** A candidate is only ever picked from the set, so that naming one is no way round a class. */
function pickCandidate(draft: Draft): { layout: Layout; format: OutputFormat } {
  const name = draft.recipe.candidate?.toLowerCase();
  if (name === undefined) return draft;
  const rungs = rungsOf(draft.layout, draft);
  for (const format of [...draft.alternatives, draft.format]) {
    if (name === format) return { layout: draft.layout, format };
    const rung = rungs.find(({ asked }) => candidateName(asked, format) === name);
    if (rung) return { layout: rung.resolve().layout, format };
  }
  throw new ImageGenError('no-candidate', `This image has no candidate "${name}".`, {
    hint: 'The URL may be older than a change to Widths, Densities or Formats. Load its page again.',
  });
}

function planMain(draft: Draft): Promise<Plan> {
  const { layout, format } = pickCandidate(draft);
  return planOf(compose(layout, format, draft), draft, draft.warnings);
}

/** From a request to a name and a size: those of its `src`, or of the candidate that it names. */
export async function planRequest(request: ImageRequest, scope: PlanScope): Promise<Plan> {
  return planMain(await draftRequest(request, scope));
}

/** A `srcset` may have each descriptor once, and has no use for one size twice. */
function membersOf(draft: Draft): Member[] {
  const members: Member[] = [];
  for (const { asked, resolve } of rungsOf(draft.layout, draft)) {
    const member = { asked, ...resolve() };
    const last = members.at(-1);
    const isLarger = !last || member.layout.frame.result.width > last.layout.frame.result.width;
    if (isLarger && member.descriptor !== last?.descriptor) members.push(member);
  }
  return members;
}

export async function planSet(request: ImageRequest, scope: PlanScope): Promise<ImageSet> {
  const draft = await draftRequest(request, scope);
  const src = await planMain(draft);
  const members = membersOf(draft);
  const candidatesIn = (format: OutputFormat, sizes: readonly Member[]): Promise<Candidate[]> =>
    Promise.all(
      sizes.map(async ({ asked, layout, descriptor }) => ({
        plan: await planOf(compose(layout, format, draft), draft, []),
        descriptor,
        selector: { candidate: candidateName(asked, format) },
      })),
    );
  const sourceSizes = members.length > 0 ? members : [{ asked: '', layout: draft.layout, descriptor: '' }];
  return {
    src,
    hasLadder: draft.ladder !== undefined,
    candidates: await candidatesIn(draft.format, members),
    sources: await Promise.all(
      draft.alternatives.map(async (format) => ({
        contentType: formats[format].contentType,
        candidates: await candidatesIn(format, sourceSizes),
      })),
    ),
    async placeholder(kind) {
      const drawing = placeholderDrawing(kind, draft);
      return drawing && planOf(drawing, draft, []);
    },
  };
}
