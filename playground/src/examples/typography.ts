import type { ImageGenProps } from 'imagegen/components';

/** Every text graphic on the page is a PNG for screens of both densities. */
const specimen = (title: string, tag: ImageGenProps) => ({ title, tag: { ...tag, class: 'lettering' } });

export const typographyGroups = [
  {
    title: 'On photographs',
    intro: 'The picture is the box. Align and VAlign place the words in it.',
    examples: [
      {
        title: 'A title',
        tag: {
          image: 'photos/sunset.jpg',
          width: 550,
          text: '<i>The last of the light</i>',
          font: 'Serif',
          fontSize: 28,
          lineHeight: 72,
          fontColor: 'white',
          align: 'center',
          vAlign: 'bottom',
          alt: 'The last of the light, written across a sunset',
        },
      },
      {
        title: 'A caption inside a border',
        tag: {
          image: 'photos/aizkorri.jpg',
          width: 550,
          height: 367,
          crop: 'resize',
          text: '<b>Aizkorri</b> in autumn',
          font: 'Inter',
          fontSize: 26,
          lineHeight: 72,
          align: 'center',
          fontColor: 'white',
          vAlign: 'bottom',
          border: 14,
          borderColor: 'tan',
          alt: 'Aizkorri in autumn, written on a meadow',
        },
      },
    ],
  },
  {
    title: 'Fonts',
    intro: 'A font is a file or an installed package, so the pixels are the same on every machine.',
    examples: [
      specimen('The default, with Arial’s metrics', { text: 'Hello, World!' }),
      specimen('A variable font', { text: 'Light work, <b>bold type</b>', font: '@fontsource-variable/inter' }),
      specimen('Kerning and ligatures', { text: 'AVATAR, office, fjord', font: '@fontsource/lato' }),
      specimen('One file of a package', { text: 'Quiet & classical', font: 'dejavu-fonts-ttf/ttf/DejaVuSerif.ttf' }),
    ],
  },
  {
    title: 'Styles and markup',
    intro: 'Set a style for the whole text, or change it on the way with tags.',
    examples: [
      specimen('Styles combine', {
        text: 'Read this first',
        fontStyle: 'bold, italic, underline',
        fontColor: 'b8330f',
      }),
      specimen('Tags and entities', { text: '<b>Bold</b>, <i>italic</i> &amp; &frac12;', font: 'Lato' }),
      specimen('A class as a tag', { text: 'only <display>three</display> left', font: 'Inter', fontSize: 22 }),
      specimen('Markup off, for titles from content', { text: 'The <b> element', markup: false, font: 'Inter' }),
    ],
  },
  {
    title: 'Wrapping',
    intro: 'With a Width, lines break where Unicode allows.',
    examples: [
      specimen('Centred', {
        text: 'Give the words a width, and they find their own way to the next line.',
        font: 'Serif',
        fontSize: 20,
        width: 380,
        align: 'center',
      }),
      specimen('To the right, with more air', {
        text: 'Line height is measured in points, from one baseline to the next.',
        font: 'Lato',
        fontSize: 20,
        lineHeight: 32,
        width: 340,
        align: 'right',
      }),
    ],
  },
  {
    title: 'Scripts',
    intro: 'Text is shaped and put in reading order. What a font lacks comes from the fallbackFonts option.',
    examples: [
      specimen('Arabic', { text: 'مرحبا بالعالم', fontSize: 36, lang: 'ar' }),
      specimen('Hebrew', { text: 'שלום עולם', fontSize: 36, lang: 'he' }),
      specimen('Devanagari', { text: 'नमस्ते दुनिया', fontSize: 36, lang: 'hi' }),
      specimen('Japanese, wrapped', {
        text: '写真に文字を入れて、好きな幅で折り返します。',
        fontSize: 24,
        width: 370,
        lang: 'ja',
      }),
      specimen('Greek and Cyrillic', { text: 'Καλημέρα · Привет', font: 'Inter' }),
      specimen('Colour emoji', { text: 'Say cheese 📷 🧀', font: 'Inter' }),
    ],
  },
] satisfies { title: string; intro: string; examples: { title: string; tag: ImageGenProps }[] }[];
