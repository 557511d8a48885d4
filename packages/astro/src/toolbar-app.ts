// Runs in the browser, in Astro's dev toolbar.

interface ToolbarEvents {
  onToggled(listener: (event: { state: boolean }) => void): void;
}

export default {
  init(canvas: ShadowRoot, events: ToolbarEvents): void {
    const link = Object.assign(document.createElement('a'), {
      // The dev server answers this outside `base` too.
      href: '/__imagegen',
      target: '_blank',
      textContent: 'Open the ImageGen inspector',
    });
    link.style.cssText = 'color: #fff; font-size: 18px; font-weight: 600; align-self: start';
    const words = document.createElement('p');
    words.textContent = 'See the images served so far, try every class on a photo, and compose a URL, tag or class.';
    words.style.margin = '8px 0 0';

    const panel = document.createElement('astro-dev-toolbar-window');
    panel.append(link, words);
    canvas.append(panel);
    events.onToggled(({ state }) => state && link.focus());
  },
};
