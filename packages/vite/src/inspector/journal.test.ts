import { expect, test } from 'vitest';
import { siteWith, widePng } from '../../../../test/support/sources.ts';
import { Journal } from './journal.ts';

test('it keeps the latest 500 requests, each once', () => {
  const journal = new Journal();
  for (let count = 0; count < 600; count++) {
    for (const query of [`n=${count}`, 'n=again']) journal.noteFailure(new Error('No.'), `/ImageGen.ashx?${query}`);
  }
  const queries = [...journal.entries.keys()];
  expect([queries.length, queries[0], queries.at(-1)]).toEqual([500, 'n=101', 'n=again']);
});

test('a repeat keeps the time of the render, and no picture is kept', async () => {
  const { engine } = await siteWith({ 'public/a.png': await widePng(40) });
  const journal = new Journal();
  const plan = await engine.plan('image=a.png');
  const rendered = await engine.render(plan);
  journal.noteDelivery({ url: '?image=a.png', plan, rendered, milliseconds: 70 });
  journal.noteDelivery({ url: '?image=a.png', plan, rendered: undefined, milliseconds: 1 });
  const { made } = journal.entries.get('image=a.png');
  expect(made).toMatchObject({ milliseconds: 70, wasCached: false, size: rendered.data.length });
  expect(JSON.stringify(made)).not.toContain('Buffer');
});
