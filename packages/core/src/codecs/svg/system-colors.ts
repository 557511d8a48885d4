/** Chromium's, in a light scheme, and in a dark one where that differs. */
const COLORS: Record<string, readonly [light: string, dark?: string]> = {
  accentcolor: ['#0075ff'],
  accentcolortext: ['white'],
  activetext: ['red'],
  buttonborder: ['black', 'white'],
  buttonface: ['#efefef', '#6b6b6b'],
  buttontext: ['black', 'white'],
  canvas: ['white', '#121212'],
  canvastext: ['black', 'white'],
  field: ['white', '#3b3b3b'],
  fieldtext: ['black', 'white'],
  graytext: ['gray'],
  highlight: ['#0041c6cc'],
  highlighttext: ['white'],
  linktext: ['#00e', '#9e9eff'],
  mark: ['yellow'],
  marktext: ['black'],
  selecteditem: ['#1967d2', '#99c8ff'],
  selecteditemtext: ['white', '#3b3b3b'],
  visitedtext: ['#551a8b', '#d0adf0'],
  window: ['white', '#121212'],
  windowtext: ['black', 'white'],
};

export const SYSTEM_COLOR = new RegExp(`\\b(?:${Object.keys(COLORS).join('|')})\\b`, 'i');

export function systemColor(name: string, isDark: boolean): string | undefined {
  const [light, dark = light] = (Object.hasOwn(COLORS, name) && COLORS[name]) || [];
  return isDark ? dark : light;
}
