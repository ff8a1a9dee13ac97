import { viewOf } from './buffers.ts';

/** A kind (float, signed or unsigned integer) and a size in bytes, as NumPy spells them. */
export type NumberType = keyof typeof GETTERS;

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

const GETTERS = {
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
  i1: (view, at) => view.getInt8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u1: (view, at) => view.getUint8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
} satisfies Record<string, Getter>;

export function isNumberType(code: string): code is NumberType {
  return Object.hasOwn(GETTERS, code);
}

export function byteSize(type: NumberType): number {
  return Number(type[1]);
}

/** As many whole numbers as the bytes hold. */
export function decodeNumbers(
  bytes: Uint8Array,
  type: NumberType,
  littleEndian: boolean,
): Float64Array {
  const view = viewOf(bytes);
  const get: Getter = GETTERS[type];
  const size = byteSize(type);
  const values = new Float64Array(Math.floor(bytes.length / size));
  for (let k = 0; k < values.length; k++) values[k] = get(view, size * k, littleEndian);
  return values;
}
