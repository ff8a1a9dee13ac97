import { unzlibSync } from 'fflate';
import { InputError, withPlace } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import { decodeBase64 } from '../base64.ts';
import { byteSize, decodeNumbers, isNumberType, type NumberType } from '../binary.ts';
import { Growable } from '../buffers.ts';
import { checkLimit, MAX_VALUES } from '../limits.ts';
import { Scanner } from '../scanner.ts';
import { quote } from '../text.ts';
import { lineAt, type XmlElement } from './xml.ts';

/** Decodes the arrays of one VTK file: text, base64 or appended, with or without zlib. */
export class ArrayDecoder {
  private readonly bytes: Uint8Array;
  private readonly elements: readonly XmlElement[];
  private readonly littleEndian: boolean;
  private readonly headerType: NumberType;
  private readonly compressor: string | undefined;
  private decoded = 0;

  constructor(bytes: Uint8Array, elements: readonly XmlElement[], { attributes }: XmlElement) {
    this.bytes = bytes;
    this.elements = elements;
    this.littleEndian = attributes.get('byte_order') !== 'BigEndian';
    this.headerType = attributes.get('header_type') === 'UInt64' ? 'u8' : 'u4';
    this.compressor = attributes.get('compressor');
  }

  /** The array's values, of which there must be `count`. */
  decode(array: XmlElement, count: number): Float64Array {
    return withPlace(`array ${quote(array.attributes.get('Name') ?? array.parent ?? '')}`, () => {
      checkLimit((this.decoded += count), MAX_VALUES, 'values');
      const format = array.attributes.get('format')?.toLowerCase() ?? 'ascii';
      const values = format === 'ascii' ? this.readText(array) : this.readBinary(array, count);
      if (values.length === count) return values;
      throw new InputError(
        `it has ${formatCount(values.length)} values, but ${formatCount(count)} are needed.`,
      );
    });
  }

  private readText({ start, end }: XmlElement): Float64Array {
    const scanner = new Scanner(this.bytes.subarray(start, end));
    scanner.place = () => `line ${formatCount(lineAt(this.bytes, start + scanner.at))}`;
    const values = new Growable(Float64Array);
    while (scanner.hasMore()) values.push(scanner.number('a number'));
    return values.finish();
  }

  private readBinary(array: XmlElement, count: number): Float64Array {
    const name = array.attributes.get('type') ?? '';
    const [, kind = '', bits] = /^(F|I|U)(?:loat|nt|Int)(\d+)$/.exec(name) ?? [];
    const type = kind.toLowerCase() + Number(bits) / 8;
    if (!isNumberType(type)) throw new InputError(`the type ${quote(name)} is not supported.`);
    const stored = this.storedBytes(array);
    const word = byteSize(this.headerType);
    const size = count * byteSize(type);
    const data = this.compressor
      ? this.inflate(stored, size)
      : stored.subarray(word, word + Math.min(this.readHeader(stored, 1)[0], size + 8));
    return decodeNumbers(data, type, this.littleEndian);
  }

  /** The array's header and data, and perhaps more. */
  private storedBytes({ attributes, start, end }: XmlElement): Uint8Array {
    const { bytes, elements } = this;
    if (attributes.get('format')?.toLowerCase() !== 'appended') {
      return decodeBase64(bytes.subarray(start, end));
    }
    const appended = elements.find(({ name }) => name === 'AppendedData');
    const base = appended ? bytes.indexOf(95, appended.start) + 1 : 0;
    const offset = Number(attributes.get('offset'));
    if (base === 0 || !(offset >= 0)) throw new InputError('its appended data are missing.');
    if (appended?.attributes.get('encoding') === 'raw') return bytes.subarray(base + offset);
    const next = elements
      .map((other) => Number(other.attributes.get('offset')))
      .reduce((least, other) => (other > offset ? Math.min(least, other) : least), bytes.length);
    const text = bytes.subarray(base + offset, base + next);
    return decodeBase64(text.includes(60) ? text.subarray(0, text.indexOf(60)) : text);
  }

  private readHeader(stored: Uint8Array, words: number): Float64Array {
    const length = words * byteSize(this.headerType);
    if (length > stored.length) throw new InputError('its data are cut off.');
    return decodeNumbers(stored.subarray(0, length), this.headerType, this.littleEndian);
  }

  /** The header has the number of blocks, their size, the last one's, then each packed size. */
  private inflate(stored: Uint8Array, size: number): Uint8Array {
    if (this.compressor !== 'vtkZLibDataCompressor') {
      throw new InputError(`${quote(this.compressor ?? '')} is not supported. Save it with zlib.`);
    }
    const [blocks, blockSize, lastSize] = this.readHeader(stored, 3);
    const packedSizes = this.readHeader(stored, 3 + blocks).subarray(3);
    // Deflate expands 1032 times at most.
    const claimed = blocks === 0 ? 0 : (blocks - 1) * blockSize + (lastSize || blockSize);
    const damaged = new InputError(
      'its compressed data are damaged, cut off or of the wrong size.',
    );
    if (claimed !== size || size > 1032 * stored.length) throw damaged;
    const data = new Uint8Array(size);
    let at = (3 + blocks) * byteSize(this.headerType);
    packedSizes.forEach((packedSize, block) => {
      const out = data.subarray(block * blockSize, (block + 1) * blockSize);
      const packed = stored.subarray(at, (at += packedSize));
      try {
        unzlibSync(packed, { out });
      } catch {
        throw damaged;
      }
      if (adler32(out) !== decodeNumbers(packed.subarray(-4), 'u4', false)[0]) throw damaged;
    });
    return data;
  }
}

/** The checksum that ends a zlib stream (RFC 1950), which fflate does not verify. */
function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length; at++) {
    low = (low + bytes[at]) % 65521;
    high = (high + low) % 65521;
  }
  return 65536 * high + low;
}
