export interface ParameterExample {
  title: string;
  note: string;
  /** The part of the query that only sets the scene. */
  base: string;
  /** The part that the example is about. */
  shown: string;
}

const fig = 'image=photos/fig.jpg';
const smallFig = `${fig}&width=240`;
const squareFig = `${fig}&width=200&height=200`;
const brushes = 'image=photos/brushes.jpg&width=240';
const sunset = 'image=photos/sunset.jpg&width=240';
const words = 'format=png&fontcolor=e2542a';

export const parameterGroups = [
  {
    title: 'Size',
    intro: 'One side keeps the proportions. With both, you choose how the picture meets the box.',
    examples: [
      { title: 'Width', base: fig, shown: 'width=240', note: 'The height follows.' },
      { title: 'Height', base: fig, shown: 'height=120', note: 'The width follows.' },
      {
        title: 'Constrain',
        base: squareFig,
        shown: 'constrain=true',
        note: 'The largest size that fits inside the box.',
      },
      {
        title: 'Constrain, off',
        base: squareFig,
        shown: 'constrain=false',
        note: 'The default: the picture is stretched to the box.',
      },
      {
        title: 'Pad',
        base: squareFig,
        shown: 'pad=true&bgcolor=1f1b16',
        note: 'Fits the picture, and fills the rest with BgColor.',
      },
      {
        title: 'Transparent',
        base: `${squareFig}&pad=true&format=webp`,
        shown: 'transparent=true',
        note: 'Padding may be see-through.',
      },
      {
        title: 'MaxWidth, MaxHeight',
        base: 'image=photos/dogs.jpg&class=plain',
        shown: 'maxwidth=240&maxheight=200',
        note: 'Bounds on the delivered file.',
      },
      {
        title: 'AllowUpsizing',
        base: `${fig}&class=plain&crop=820,480,120,120&width=240`,
        shown: 'allowupsizing=false',
        note: 'A small source is never enlarged.',
      },
    ],
  },
  {
    title: 'Crop',
    intro: 'Cover a box, cut a window at full size, or name a rectangle.',
    examples: [
      {
        title: 'Crop: resize',
        base: squareFig,
        shown: 'crop=resize',
        note: 'Covers the box. It keeps the left unless told otherwise.',
      },
      { title: 'Align', base: `${squareFig}&crop=resize`, shown: 'align=right', note: 'The side that a crop keeps.' },
      {
        title: 'VAlign',
        base: 'image=photos/wine.jpg&width=200&height=200&crop=resize',
        shown: 'valign=top',
        note: 'The same, from top to bottom.',
      },
      {
        title: 'Focus',
        base: 'image=photos/dandelions.jpg&width=200&height=200&crop=resize',
        shown: 'focus=0.29,0.3',
        note: 'Keeps that point as central as it can.',
      },
      {
        title: 'Crop: smart',
        base: 'image=photos/wine.jpg&width=240&height=160',
        shown: 'crop=smart',
        note: 'Looks for detail and colour.',
      },
      {
        title: 'Crop: noresize',
        base: `${squareFig}&align=center`,
        shown: 'crop=noresize',
        note: 'A window on the unscaled source.',
      },
      {
        title: 'Crop: a rectangle',
        base: 'image=photos/dogs.jpg&width=200',
        shown: 'crop=170,320,660,660',
        note: 'x, y, width and height, in pixels of the source.',
      },
      {
        title: 'Class',
        base: 'image=photos/peaks.jpg&width=240&height=160',
        shown: 'class=card',
        note: 'A named set of parameters from ImageGen.config.',
      },
    ],
  },
  {
    title: 'Frame and colour',
    intro: 'The steps always run in the same order, however the URL lists them.',
    examples: [
      {
        title: 'Border, BorderColor',
        base: brushes,
        shown: 'border=10&bordercolor=gold',
        note: 'The border counts towards Width.',
      },
      { title: 'A negative Border', base: brushes, shown: 'border=-40', note: 'Trims each side.' },
      {
        title: 'Rotate',
        base: `${fig}&width=190&format=webp`,
        shown: 'rotate=-12',
        note: 'Degrees clockwise. The canvas grows to fit.',
      },
      { title: 'Flip', base: smallFig, shown: 'flip=x', note: 'Mirrors by x, y or xy.' },
      {
        title: 'ColorMode: grayscale',
        base: brushes,
        shown: 'colormode=grayscale',
        note: 'Changes the picture, and not its border or text.',
      },
      { title: 'ColorMode: sepia', base: brushes, shown: 'colormode=sepia', note: 'A warm monochrome.' },
      { title: 'Brightness', base: brushes, shown: 'brightness=0.6', note: 'A factor: 1 changes nothing.' },
      { title: 'Contrast', base: brushes, shown: 'contrast=1.5', note: 'Moves tones away from middle grey.' },
      { title: 'Saturation', base: brushes, shown: 'saturation=0.4', note: 'At 0 the picture is grey.' },
      { title: 'Blur', base: brushes, shown: 'blur=4', note: 'A radius in pixels. Text and borders stay crisp.' },
      { title: 'Sharpen', base: brushes, shown: 'sharpen=2', note: 'A radius too. 1 suits most photos.' },
    ],
  },
  {
    title: 'Text and overlays',
    intro: 'Words and marks, alone or on a picture.',
    examples: [
      {
        title: 'Text, FontColor',
        base: 'format=png',
        shown: 'text=Hello!&fontcolor=e2542a',
        note: 'With no size, the picture fits the words.',
      },
      {
        title: 'Font, FontSize',
        base: `${words}&text=Hello!`,
        shown: 'font=Serif&fontsize=44',
        note: 'A name, a file or a package. Sizes are in points.',
      },
      {
        title: 'FontStyle',
        base: `${words}&text=Hello!`,
        shown: 'fontstyle=bold,italic',
        note: 'Also underline and strikeout.',
      },
      {
        title: 'LineHeight',
        base: `${words}&text=One\\r\\nTwo`,
        shown: 'lineheight=56',
        note: 'Points from baseline to baseline.',
      },
      {
        title: 'Tags in Text',
        base: words,
        shown: 'text=<b>Bold</b>+type',
        note: 'Bold, italic, breaks, fonts and classes.',
      },
      {
        title: 'Markup',
        base: `${words}&text=<b>Bold`,
        shown: 'markup=false',
        note: 'Draws the text exactly as given.',
      },
      { title: 'AntiAlias', base: `${words}&text=Hello!`, shown: 'antialias=false', note: 'Hard edges.' },
      {
        title: 'OverlayImage, OverlayMargin',
        base: `${sunset}&valign=bottom`,
        shown: 'overlayimage=watermark.png&overlaymargin=12',
        note: 'Blended last, at its own size.',
      },
    ],
  },
  {
    title: 'Sources and formats',
    intro: 'Where a picture comes from, and how it is written.',
    examples: [
      {
        title: 'Image',
        base: 'width=240',
        shown: 'image=photos/{first}',
        note: 'A path, a remote URL, or a folder’s {first} or {random}.',
      },
      {
        title: 'AltImage',
        base: 'image=missing.jpg&width=240',
        shown: 'altimage=photos/peaks.jpg',
        note: 'Stands in for a file that is not there.',
      },
      { title: 'Format', base: sunset, shown: 'format=avif', note: 'JPEG, PNG, GIF, WebP, AVIF, TIFF or BMP.' },
      { title: 'Compression', base: sunset, shown: 'compression=8', note: 'Quality, from 0 to 100.' },
    ],
  },
] satisfies { title: string; intro: string; examples: ParameterExample[] }[];
