import { decode as decodeBmp } from 'bmp-ts';
import fc from 'fast-check';
import { expect } from 'vitest';
import { createEngine } from '../../packages/core/src/index.ts';
import { decode } from '../support/pictures.ts';
import { accepted, property } from '../support/properties.ts';
import { IMPOSSIBLE, pictures, requests, values } from '../support/requests.ts';
import { makeProject } from '../support/studio.ts';

const engine = await createEngine({ root: await makeProject(pictures), limits: { resultPixels: 400_000 } });

const plansOf = (set) => [
  set.src,
  ...[set, ...set.sources].flatMap(({ candidates }) => candidates.map(({ plan }) => plan)),
];

async function decoded(plan) {
  const { data } = await engine.render(plan);
  const { width, height, format = 'bmp' } = plan.format === 'bmp' ? decodeBmp(data) : await decode(data);
  return { width, height, format };
}

property('the planned size and format are those of the file', 150, [requests, fc.nat()], async (request, pick) => {
  const plans = plansOf(await accepted(engine.planSet(request), IMPOSSIBLE));
  const plan = plans[pick % plans.length];
  expect(await decoded(plan)).toEqual({ width: plan.width, height: plan.height, format: plan.format });
});

const { maxWidth, maxHeight } = values;
const maximums = fc.oneof(fc.record({ maxWidth }), fc.record({ maxHeight }), fc.record({ maxWidth, maxHeight }));

property('no result passes MaxWidth or MaxHeight', 800, [requests, maximums], async (request, maximum) => {
  const bounded = { ...request, ...maximum };
  for (const { width, height } of plansOf(await accepted(engine.planSet(bounded), IMPOSSIBLE))) {
    expect(width).toBeLessThanOrEqual(bounded.maxWidth ?? Infinity);
    expect(height).toBeLessThanOrEqual(bounded.maxHeight ?? Infinity);
    expect([width, height].every((side) => Number.isInteger(side) && side >= 1)).toBe(true);
  }
});
