import { Unzlib } from 'fflate';
import { InputError, messageOf } from '../core/errors.ts';
import { formatCount } from '../core/format.ts';

const MAX_PIXELS = 25_000_000;

export interface GreyPicture {
  readonly width: number;
  readonly height: number;
  /** From 0 for black to 1 for white, top row first. Transparency shows a white page. */
  readonly brightness: Float32Array;
}

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
/** Samples per pixel, by colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];
const INDEXED = 3;
/** First column, first row, column step and row step of each interlacing pass. */
// prettier-ignore
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

const damaged = (cause: string): InputError => new InputError(`the PNG is damaged: ${cause}.`);

/** Reads a PNG of any colour type and depth, alike in a worker and in Node. */
export function decodePng(bytes: Uint8Array): GreyPicture {
  const chunks = readChunks(bytes);
  const header = chunks.get('IHDR')?.[0];
  if (header?.length !== 13) throw damaged('it has no header');
  const [width, height] = [bigEndian(header, 0), bigEndian(header, 4)];
  const [depth, colourType] = header.subarray(8);
  const channels = CHANNELS[colourType];
  if (!channels || ![1, 2, 4, 8, 16].includes(depth) || width * height === 0) {
    throw damaged('its header is not valid');
  }
  if (width * height > MAX_PIXELS) {
    throw new InputError(
      `the picture has ${formatCount(width * height)} pixels; the limit is ${formatCount(MAX_PIXELS)}.`,
    );
  }

  const passes = (header[12] ? ADAM7 : [[0, 0, 1, 1]])
    .map(([x0, y0, dx, dy]) => {
      const [columns, rows] = [Math.ceil((width - x0) / dx), Math.ceil((height - y0) / dy)];
      const stride = 1 + Math.ceil((columns * channels * depth) / 8);
      return { x0, y0, dx, dy, columns, rows, stride };
    })
    .filter(({ columns, rows }) => columns > 0 && rows > 0);
  const size = passes.reduce((sum, { rows, stride }) => sum + rows * stride, 0);
  const data = inflate(chunks.get('IDAT') ?? [], size);
  const shade = shader(colourType, depth, chunks.get('PLTE')?.[0], chunks.get('tRNS')?.[0]);

  const brightness = new Float32Array(width * height);
  let at = 0;
  for (const { x0, y0, dx, dy, columns, rows, stride } of passes) {
    let above: Uint8Array = new Uint8Array(stride - 1);
    for (let y = 0; y < rows; y++, at += stride) {
      const row = data.subarray(at + 1, at + stride);
      unfilter(data[at], row, above, Math.ceil((channels * depth) / 8));
      const first = (y0 + y * dy) * width + x0;
      for (let x = 0; x < columns; x++) brightness[first + x * dx] = shade(row, x * channels);
      above = row;
    }
  }
  return { width, height, brightness };
}

function bigEndian(bytes: Uint8Array, at: number): number {
  return bytes[at] * 2 ** 24 + (bytes[at + 1] << 16) + (bytes[at + 2] << 8) + bytes[at + 3];
}

function readChunks(bytes: Uint8Array): Map<string, Uint8Array[]> {
  if (SIGNATURE.some((byte, k) => bytes[k] !== byte)) {
    throw new InputError('this is not a PNG picture. Save it as PNG first.');
  }
  const chunks = new Map<string, Uint8Array[]>();
  for (let at = SIGNATURE.length; !chunks.has('IEND');) {
    const end = at + 8 + bigEndian(bytes, at);
    if (!(end <= bytes.length)) throw damaged('it is cut off');
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if (!chunks.has(type)) chunks.set(type, []);
    chunks.get(type)?.push(bytes.subarray(at + 8, end));
    at = end + 4;
  }
  return chunks;
}

/** Unpacks in small steps, and stops at the size that the header promised. */
function inflate(parts: readonly Uint8Array[], size: number): Uint8Array {
  const data = new Uint8Array(size);
  let filled = 0;
  const stream = new Unzlib((chunk) => {
    data.set(chunk.subarray(0, size - filled), filled);
    filled = Math.min(size, filled + chunk.length);
  });
  try {
    for (const part of parts) {
      for (let at = 0; at < part.length && filled < size; at += 16_384) {
        stream.push(part.subarray(at, at + 16_384));
      }
    }
  } catch (error) {
    throw damaged(messageOf(error));
  }
  if (filled < size) throw damaged('pixels are missing');
  return data;
}

function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter > 4) throw damaged('a row has an unknown filter');
  for (let k = 0; filter > 0 && k < row.length; k++) {
    const left = k < step ? 0 : row[k - step];
    const up = above[k];
    if (filter === 4) row[k] += paeth(left, up, k < step ? 0 : above[k - step]);
    else row[k] += filter === 1 ? left : filter === 2 ? up : (left + up) >> 1;
  }
}

function paeth(left: number, up: number, corner: number): number {
  const toLeft = Math.abs(up - corner);
  const toUp = Math.abs(left - corner);
  const toCorner = Math.abs(left + up - 2 * corner);
  return toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner;
}

/** The brightness of the pixel whose first sample in a row is `k`: Rec. 709 luma. */
function shader(
  colourType: number,
  depth: number,
  palette: Uint8Array = new Uint8Array(),
  opacities: Uint8Array = new Uint8Array(),
): (row: Uint8Array, k: number) => number {
  const full = 2 ** depth - 1;
  const sample = (row: Uint8Array, k: number): number =>
    depth === 16
      ? (row[2 * k] << 8) | row[2 * k + 1]
      : (row[(k * depth) >> 3] >> (8 - depth - ((k * depth) & 7))) & full;
  const luma = (r: number, g: number, b: number): number => 0.2126 * r + 0.7152 * g + 0.0722 * b;
  const channels = CHANNELS[colourType];
  return (row, k) => {
    const first = sample(row, k);
    if (colourType === INDEXED) {
      if (3 * first + 2 >= palette.length) throw damaged('a colour is not in its palette');
      const grey = luma(palette[3 * first], palette[3 * first + 1], palette[3 * first + 2]) / 255;
      return 1 - ((1 - grey) * (opacities[first] ?? 255)) / 255;
    }
    const grey = channels < 3 ? first : luma(first, sample(row, k + 1), sample(row, k + 2));
    const opacity = channels % 2 ? 1 : sample(row, k + channels - 1) / full;
    return 1 - (1 - grey / full) * opacity;
  };
}
