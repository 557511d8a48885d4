import { expect, test } from 'vitest';
import { exposureWarning } from './exposure.ts';

test.each(['127.0.0.1', '127.8.9.10', '::1', '::ffff:127.0.0.1'])('%s is loopback, and needs no secret', (address) => {
  expect(exposureWarning(address, undefined)).toBeUndefined();
});

test.each(['0.0.0.0', '::', '192.0.2.1', '2001:db8::1'])('%s gets a warning, unless there is a secret', (address) => {
  expect(exposureWarning(address, undefined)).toContain('IMAGEGEN_SECRET');
  expect(exposureWarning(address, 'a secret')).toBeUndefined();
});
