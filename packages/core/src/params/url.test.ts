import { expect, test } from 'vitest';
import { isOnSite, parseHandlerUrl } from './url.ts';

test.each([
  ['/ImageGen.ashx?image=x.jpg', undefined, 'image=x.jpg'],
  ['/umbraco/imagegen.ashx?image=x.jpg', undefined, 'image=x.jpg'],
  ['~/IMAGEGEN.ASPX?image=x.jpg', undefined, 'image=x.jpg'],
  ['../ImageGen.ashx?image=x.jpg?v=3', undefined, 'image=x.jpg?v=3'],
  ['ImageGen.ashx', undefined, ''],
  [' /ImageGen.ashx?image=x.jpg\n\t&width=5 ', undefined, 'image=x.jpg&width=5'],
  ['https://example.com/a/ImageGen.ashx?text=a', 'https://example.com', 'text=a'],
  ['//example.com:8080/ImageGen.ashx?text=a', '//example.com:8080', 'text=a'],
])('%j is an ImageGen URL', (url, origin, query) => {
  expect(parseHandlerUrl(url)).toEqual({ origin, query });
});

test.each([
  '/MyImageGen.ashx?image=x.jpg',
  '/ImageGen.ashx.bak?image=x.jpg',
  '/ImageGen.ashx/x.jpg',
  '/go?to=/ImageGen.ashx',
  'ftp://example.com/ImageGen.ashx',
  'See /ImageGen.ashx?image=x.jpg',
])('%j is not', (url) => {
  expect(parseHandlerUrl(url)).toBeUndefined();
});

test.each([
  ['http://example.com/x', 'https://www.example.com', true],
  ['//WWW.Example.com/x', 'https://example.com/blog/', true],
  ['https://cdn.example.com/x', 'https://example.com', false],
  ['https://example.com.example.org/x', 'https://example.com', false],
  ['https://example.com/x', undefined, false],
])('%s on the site %s: %s', (url, site, expected) => {
  expect(isOnSite(url, site)).toBe(expected);
});
