type NumberArray = Float64Array | Int32Array | Uint8Array;

/** A typed array that grows as it is filled, so that memory follows the data and not a header. */
export class Growable<T extends NumberArray> {
  length = 0;
  /** Valid up to `length`, and replaced whenever it grows. */
  data: T;
  private readonly Type: new (length: number) => T;

  constructor(Type: new (length: number) => T) {
    this.Type = Type;
    this.data = new Type(16);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  repeat(value: number, times: number): void {
    this.reserve(times);
    this.data.fill(value, this.length, (this.length += times));
  }

  finish(): T {
    return this.data.slice(0, this.length) as T;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.data.length) return;
    const larger = new this.Type(Math.max(this.length + more, Math.ceil(1.5 * this.data.length)));
    larger.set(this.data);
    this.data = larger;
  }
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
