// Arrays that are bare addresses: no header and no bounds checks. Whoever allocates one frees it.

@final
@unmanaged
export class Ints {
  static allocate(length: i32): Ints {
    return changetype<Ints>(heap.alloc((length as usize) << 2));
  }

  /** Filled with 0 or -1. */
  static filled(length: i32, value: i32): Ints {
    const array = Ints.allocate(length);
    memory.fill(changetype<usize>(array), value as u8, (length as usize) << 2);
    return array;
  }

  @inline
  @operator('[]')
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + (index << 2));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (index << 2), value);
  }
}

@final
@unmanaged
export class Floats {
  static allocate(length: i32): Floats {
    return changetype<Floats>(heap.alloc((length as usize) << 3));
  }

  static zeros(length: i32): Floats {
    const array = Floats.allocate(length);
    array.clear(length);
    return array;
  }

  /** The same numbers, starting `offset` places on. */
  @inline
  from(offset: i32): Floats {
    return changetype<Floats>(changetype<usize>(this) + (offset << 3));
  }

  clear(length: i32): void {
    memory.fill(changetype<usize>(this), 0, (length as usize) << 3);
  }

  @inline
  @operator('[]')
  get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + (index << 3));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + (index << 3), value);
  }

  @inline
  add(index: i32, value: f64): void {
    this[index] = this[index] + value;
  }
}

export function release<T>(array: T): void {
  heap.free(changetype<usize>(array));
}

/** The same contents in a block of another size. Shrinking does not move it. */
export function resize<T>(array: T, bytes: usize): T {
  return changetype<T>(heap.realloc(changetype<usize>(array), bytes));
}
