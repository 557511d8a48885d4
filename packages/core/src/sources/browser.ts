import { type BrowserProperty, type BrowserTest, MAX_VALUE_LENGTH } from '../params/alt-browser.ts';

/** Real ones are far shorter, and parsing a long one is slow. */
const MAX_USER_AGENT_LENGTH = 512;

/** A pattern matches a property when it matches any of its values. */
type Description = Record<BrowserProperty, string | string[]>;

const platforms: readonly (readonly [names: string[], sign: RegExp])[] = [
  [['WinXP', 'WinNT'], /Windows (?:NT 5\.1|XP)/],
  [['Win2000', 'WinNT'], /Windows (?:NT 5\.0|2000)/],
  [['WinNT'], /Windows NT|WinNT/],
  [['Win98'], /Win(?:dows )?98/],
  [['Win95'], /Win(?:dows )?95/],
  [['WinCE'], /Windows CE/],
  [['MacPPC'], /Mac_PowerPC|PPC Mac|Macintosh.*PPC/],
  [['iOS'], /iPhone|iPad|iPod/],
  [['Mac'], /Macintosh/],
  [['Android'], /Android/],
  [['UNIX'], /X11|Linux/],
];

function versioned(major: string, minor: string): Pick<Description, 'version' | 'majorversion' | 'minorversion'> {
  return { version: `${major}.${minor}`, majorversion: major, minorversion: Number(minor) === 0 ? '0' : `0.${minor}` };
}

/** The names and numbers of ASP.NET's browser files, which describe the engine rather than the product. */
function describeEngine(userAgent: string): Partial<Description> {
  const find = (pattern: RegExp): [major: string, minor: string] | undefined => {
    const [, major, minor = '0'] = pattern.exec(userAgent) ?? [];
    return major === undefined ? undefined : [major, minor];
  };
  const capable = { ecmascriptversion: '1.5', cookies: 'True', javascript: 'True' };

  const opera = find(/Opera[ /](\d+)\.(\d+)/);
  if (opera) return { ...capable, ...versioned(...opera), id: 'opera', type: `Opera${opera[0]}`, browser: 'Opera' };

  const ie = find(/MSIE (\d+)\.(\d+)/) ?? find(/Trident\/.*rv:(\d+)\.(\d+)/);
  if (ie) {
    const major = Number(ie[0]);
    const id = major < 6 ? `ie${major}` : major < 10 ? 'ie6to9' : 'ie10plus';
    const names = { id, type: `IE${major}`, browser: 'IE' };
    return { ...capable, ...versioned(...ie), ...names, ecmascriptversion: '1.2', vbscript: 'True' };
  }

  // Build 534 counts as major 5, minor 0.34.
  const webKit = find(/AppleWebKit\/(\d)(\d*)/);
  if (webKit) {
    const names = { id: 'safari1plus', type: 'Safari', browser: 'AppleWebKit' };
    return { ...capable, ...versioned(...webKit), ...names, version: webKit.join(''), vbscript: 'True' };
  }

  const gecko = find(/rv:(\d+)\.(\d+).*Gecko\//);
  if (!gecko) return {};
  const [id, type] = userAgent.includes('Firefox') ? ['mozillafirefox', 'Firefox'] : ['gecko', 'Gecko'];
  return { ...capable, ...versioned(...gecko), id, type, browser: 'Gecko' };
}

/** `Chrome`, `Firefox`, `Safari`, `Edge` and the like. */
async function productNames(userAgent: string): Promise<string[]> {
  const { default: bowser } = await import('bowser');
  const name = userAgent && bowser.getParser(userAgent, true).getBrowserName();
  // For a client that it does not know, bowser repeats the start of the User-Agent.
  return Object.values(bowser.BROWSER_MAP).includes(name) ? [name.replace(/^Microsoft /, '')] : [];
}

async function describe(userAgent: string): Promise<Description> {
  const engine = describeEngine(userAgent);
  const names = [engine.browser ?? [], await productNames(userAgent)].flat();
  return {
    id: 'default',
    type: 'Unknown',
    ...versioned('0', '0'),
    ecmascriptversion: '0.0',
    cookies: 'False',
    vbscript: 'False',
    javascript: 'False',
    ...engine,
    browser: names.length > 0 ? names : 'Unknown',
    platform: platforms.find(([, sign]) => sign.test(userAgent))?.[0] ?? 'Unknown',
  };
}

export async function matchesBrowser(tests: readonly BrowserTest[], userAgent: string): Promise<boolean> {
  const description = await describe(userAgent.slice(0, MAX_USER_AGENT_LENGTH));
  return tests.every(({ property, pattern }) =>
    [description[property]].flat().some((value) => new RegExp(pattern, 'i').test(value.slice(0, MAX_VALUE_LENGTH))),
  );
}
