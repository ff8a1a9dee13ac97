import { expect, test } from 'vitest';
import { multiply } from '../linalg/sparse.ts';
import { readMarketMatrix } from './matrix-market.ts';
import { encodeText } from './text.ts';

const read = (text: string) => readMarketMatrix(encodeText(`%%MatrixMarket matrix ${text}`));

test.each([
  ['coordinate real general\n% note\n\n2 2 3\n1 1 1.5\n1 2 2\n1 2 1D0\n', [31.5, 0]],
  ['COORDINATE Integer Symmetric\r\n2 2 2\r\n2 1 3\r\n2 2 1', [30, 13]],
  ['coordinate real symmetric\n2 2 2\n1 2 3\n2 2 1\n', [30, 13]],
  ['coordinate real skew-symmetric\n2 2 1\n2 1 3\n', [-30, 3]],
  ['array real general\n2 2\n1\n2\n3\n4\n', [31, 42]],
  ['array real symmetric\n2 2\n1\n2\n4\n', [21, 42]],
  ['array real skew-symmetric\n2 2\n2\n', [-20, 2]],
])('reads %j', (text, expected) => {
  const product = new Float64Array(2);
  multiply(read(text), Float64Array.of(1, 10), product);
  expect([...product]).toEqual(expected);
});

test.each([
  ['coordinate complex general\n1 1 1\n1 1 1 0\n', /"real" or "integer", not "complex"/],
  ['coordinate pattern general\n1 1 1\n1 1\n', /not "pattern"/],
  ['coordinate real hermitian\n1 1 1\n1 1 1\n', /symmetry must be one of/],
  ['coordinate real general\n2 2 1\n0 1 1\n', /line 3: there is no row 0/],
  ['coordinate real general\n2 2 2\n1 1\n2 2 1\n', /line 3: an entry needs/],
  ['coordinate real general\n2 2 1\n1 1 1 0\n', /line 3: expected the end of the line/],
  ['coordinate real general\n2 2 1\n1 1 nan\n', /line 3: expected a value/],
  ['coordinate real general\n2 2 2\n1 1 1\n', /cut off/],
  ['coordinate real general\n2 2 1\n1 1 1\n2 2 1\n', /line 4: there are more entries/],
  ['coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1\n', /line 4: .*both triangles/],
  ['coordinate real symmetric\n2 3 0\n', /2 × 3 matrix cannot be symmetric/],
  ['coordinate real general\n4000000000 1 1\n1 1 1\n', /line 2: .*the limit is 16,000,000 rows/],
  ['coordinate real general\n2 2 4000000000\n', /the limit is 32,000,000 entries/],
  ['array real general\n100000 100000\n1\n', /the limit is 64,000,000 values/],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
