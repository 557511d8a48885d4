import type { Snippets } from '@imagegen/core/explain/shown';
import { h } from './dom.ts';

const titles: Record<keyof Snippets, string> = { url: 'URL', tag: 'Tag', class: 'Class' };
const CONFIRMATION_MS = 1500;

/** A page that is reached over the network by plain HTTP has no clipboard. */
async function copy(code: HTMLElement): Promise<string> {
  try {
    await navigator.clipboard.writeText(code.textContent);
    return 'Copied';
  } catch {
    getSelection()?.selectAllChildren(code);
    return 'Selected';
  }
}

/** The request as a URL, a tag or a class, with a button that copies it. */
export function createSnippets(): { element: HTMLElement; show(snippets: Snippets): void } {
  let current: Snippets | undefined;
  let chosen: keyof Snippets = 'url';
  const code = h('code');
  const draw = (): void => code.replaceChildren(current?.[chosen] ?? '');

  const choices = (Object.keys(titles) as (keyof Snippets)[]).map((name) => {
    const radio = h('input', { type: 'radio', name: 'snippet', checked: name === chosen });
    radio.addEventListener('change', () => {
      chosen = name;
      draw();
    });
    return h('label', {}, radio, titles[name]);
  });
  const button = h('button', { type: 'button', 'aria-live': 'polite' }, 'Copy');
  button.addEventListener('click', async () => {
    button.textContent = await copy(code);
    setTimeout(() => button.replaceChildren('Copy'), CONFIRMATION_MS);
  });

  const switcher = h('div', { class: 'switch', role: 'radiogroup', 'aria-label': 'Write it as' }, ...choices);
  return {
    element: h('div', { class: 'card snippet' }, switcher, code, button),
    show(snippets) {
      current = snippets;
      draw();
    },
  };
}
