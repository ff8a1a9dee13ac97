/** An address, read as an array of 32-bit integers with no bounds checks. */
@unmanaged
export class Integers {
  @inline
  @operator('[]')
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>index) << 2));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>index) << 2), value);
  }
}

/** The array that starts `offset` integers into the memory. */
export function integersAt(offset: i32): Integers {
  return changetype<Integers>((<usize>offset) << 2);
}
