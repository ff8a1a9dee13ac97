import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { seededRandom } from '../core/random.ts';
import { decodeBase64, encodeBase64 } from './base64.ts';
import { formatCsv } from './csv.ts';
import { guessGrids } from './grid-guess.ts';
import { gunzip } from './gzip.ts';
import { parseNumber } from './numbers.ts';
import { wavyField } from './testing/samples.ts';
import { decodeText, encodeText } from './text.ts';

const parse = (text: string) => parseNumber(encodeText(text), 0, text.length);

describe('decoding', () => {
  const text = 'Grès, 砂\n1.5';
  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ])('%s', async (_, bytes) => {
    const notices: string[] = [];
    expect(await decodeText(bytes, notices)).toBe(text);
    expect(notices).toEqual([]);
  });

  test('UTF-16 without a mark', async () => {
    expect(await decodeText(Buffer.from('1.5 2.5 3.5', 'utf16le'))).toBe('1.5 2.5 3.5');
  });

  test.each([
    ['Perméabilité', '5065726de96162696c6974e9'],
    ['проницаемость песчаника', 'eff0eeede8f6e0e5eceef1f2fc20efe5f1f7e0ede8eae0'],
    ['これは砂の透水係数です', '82b182ea82cd8dbb82cc93a790858c57909482c582b7'],
  ])('a legacy code page is guessed, with a notice: %s', async (words, hex) => {
    const notices: string[] = [];
    const bytes = Buffer.concat([Buffer.from('1\n'), Buffer.from(hex, 'hex')]);
    expect(await decodeText(bytes, notices)).toBe(`1\n${words}`);
    expect(notices).toEqual([expect.stringMatching(/line 2 is not UTF-8/)]);
  });
});

test('without a notice to give, Western text is read and other scripts are refused', async () => {
  expect(await decodeText(Buffer.from([...Buffer.from('Sä Fe'), 0xeb]))).toBe('Sä Feë');
  await expect(decodeText(Buffer.from('0acbe8ecee', 'hex'))).rejects.toThrow(/line 2.*code page/);
});

describe('numbers', () => {
  test('every double comes back exactly, however it is printed', () => {
    const doubles = fc.double({ noNaN: true, noDefaultInfinity: true });
    const property = fc.property(doubles, fc.integer({ min: 0, max: 19 }), (value, digits) => {
      for (const text of [
        String(value),
        value.toExponential(digits),
        (value % 1e6).toFixed(digits),
      ]) {
        expect(parse(text)).toBe(Number(text));
        expect(parse(text.replace('e', 'D'))).toBe(Number(text));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  test('Fortran spellings are numbers, and near misses are not', () => {
    expect(['1.0D-3', '.0225', '5.', '+1d2', '-.5E+001'].map(parse)).toEqual([
      1e-3, 0.0225, 5, 100, -5,
    ]);
    for (const text of ['', '.', '-', '1e', '1e+', '1.2.3', '0x10', '1-2', 'e5', '1 2']) {
      expect(parse(text), text).toBeNaN();
    }
  });
});

test("base64 agrees with Node's", () => {
  const property = fc.property(fc.uint8Array(), (bytes) => {
    const text = Buffer.from(bytes).toString('base64');
    expect(encodeBase64(bytes)).toBe(text);
    expect([...decodeBase64(`${text}\n${text}`)]).toEqual([...bytes, ...bytes]);
  });
  fc.assert(property, { seed: 1 });
});

describe('gzip', () => {
  test('a large file takes two passes and comes back whole', async () => {
    const large = Buffer.alloc(40 * 2 ** 20, '0123456789\n');
    expect(large.equals(await gunzip(gzipSync(large)))).toBe(true);
  });

  test('joined members are read and checked where, as in a browser, a stream takes one', async () => {
    class OneMember extends TransformStream<Uint8Array, Uint8Array> {
      constructor() {
        const chunks: Uint8Array[] = [];
        super({
          transform: (chunk) => void chunks.push(chunk),
          flush(controller) {
            const packed = Buffer.concat(chunks);
            const bytes = gunzipSync(packed);
            // A member ends with its own length.
            if (packed.readUInt32LE(packed.length - 4) !== bytes.length)
              throw new TypeError('Junk');
            controller.enqueue(bytes);
          },
        });
      }
    }
    vi.stubGlobal('DecompressionStream', OneMember);
    onTestFinished(() => void vi.unstubAllGlobals());
    const numbers = Array.from({ length: 20_000 }, (_, k) => Math.sin(k)).join(' ');
    const parts = ['1 2 3\n', '', numbers, '\n4 5 6 7'];
    const packed = Buffer.concat(
      parts.map((part, k) => gzipSync(part, { level: k === 0 ? 0 : 6 })),
    );
    expect(Buffer.from(await gunzip(packed)).toString()).toBe(parts.join(''));
    await expect(gunzip(packed.subarray(0, -5))).rejects.toThrow('damaged or cut off');
    packed[packed.indexOf('2 3')]++;
    await expect(gunzip(packed)).rejects.toThrow('damaged or cut off');
    const swarm = Buffer.concat(Array(10_001).fill(gzipSync('1')));
    await expect(gunzip(swarm)).rejects.toThrow('limit of 10,000 gzip members');
  });

  test('a cut or a changed byte is noticed', async () => {
    const packed = gzipSync('1 2 3 4 5 6 7 8 9', { level: 0 });
    await expect(gunzip(packed.subarray(0, -5))).rejects.toThrow('damaged or cut off');
    packed[packed.indexOf('5')]++;
    await expect(gunzip(packed)).rejects.toThrow('damaged or cut off');
  });
});

test('CSV keeps text as text and numbers as numbers', () => {
  const cells = ['=1+1', '+x', '-x', '@A1', ' =B2', 'a,"b"', 'a;=1', -1.5, NaN, undefined];
  expect(formatCsv(['=h'], [cells])).toBe(
    `'=h\r\n'=1+1,'+x,'-x,'@A1,' =B2,"a,""b""","a;=1",-1.5,,\r\n`,
  );
});

describe('guessing the grid of a list', () => {
  test.each([[[60, 220]], [[220, 60]], [[110, 120]], [[17, 31]], [[30, 20, 12]]])('%j', (grid) => {
    for (const seed of [1, 2, 3]) {
      const [best] = guessGrids(Float64Array.from(wavyField(grid, seed)), 1);
      expect(best).toEqual({ grid, components: 1, evident: true });
    }
  });

  test('kx, ky and kz are found in columns and in blocks', () => {
    const k = wavyField([24, 50]);
    const expected = { grid: [24, 50], components: 3, evident: true };
    expect(guessGrids(Float64Array.from(k.flatMap((x) => [x, x, x / 9])), 3)[0]).toEqual(expected);
    expect(guessGrids(Float64Array.from([...k, ...k, ...k.map((x) => x / 9)]), 6)[0]).toEqual(
      expected,
    );
  });

  test('a field that varies along x alone is not taken for three blocks', () => {
    const stripes = Float64Array.from({ length: 20 * 30 }, (_, box) => 1 + (box % 20));
    expect(guessGrids(stripes, 1)[0]).toMatchObject({ grid: [20, 30], components: 1 });
  });

  test('noise gives no evidence', () => {
    for (let seed = 1; seed <= 20; seed++) {
      const random = seededRandom(seed);
      const noise = new Float64Array(3600).map(() => Math.exp(random.normal()));
      expect(guessGrids(noise, 1)[0]).toEqual({ grid: [60, 60], components: 1, evident: false });
    }
  });
});
