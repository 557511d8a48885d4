import { defineConfig } from 'astro/config';
import imagegen from 'imagegen/astro';

export default defineConfig({
  site: 'http://localhost:4321',
  integrations: [
    imagegen({
      config: '../config/ImageGen.config',
      fonts: {
        Inter: '@fontsource-variable/inter',
        Lato: '@fontsource/lato',
        Serif: {
          regular: 'dejavu-fonts-ttf/ttf/DejaVuSerif.ttf',
          italic: 'dejavu-fonts-ttf/ttf/DejaVuSerif-Italic.ttf',
        },
      },
      fallbackFonts: [
        '@fontsource/noto-sans-arabic',
        '@fontsource/noto-sans-devanagari',
        '@fontsource/sawarabi-gothic',
        'twemoji-colr-font',
      ],
      classes: {
        // The sample's three cards inherit from this class.
        socialCard: { font: 'Inter' },
        // Sets nothing, and so lifts the bounds of the default class.
        plain: {},
        lettering: { format: 'png', densities: [1, 2] },
        display: { font: 'Serif', fontSize: 54, fontStyle: 'italic' },
      },
      strict: true,
    }),
  ],
});
