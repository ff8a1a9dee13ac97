// Dense kernels on column-major doubles. Pointers and strides are in bytes.

/** The address of entry `index` of a vector. */
export function at(vector: usize, index: i32): usize {
  return vector + ((<usize>index) << 3);
}

export function swap<T>(a: usize, b: usize): void {
  const held = load<T>(a);
  store<T>(a, load<T>(b));
  store<T>(b, held);
}

/** to = factor from. The two may overlap if `to` comes first. */
export function copyScaled(to: usize, from: usize, count: i32, factor: f64): void {
  const bytes = (<usize>count) << 3;
  const factors = f64x2.splat(factor);
  let i: usize = 0;
  for (; i + 8 < bytes; i += 16) v128.store(to + i, f64x2.mul(v128.load(from + i), factors));
  if (i < bytes) store<f64>(to + i, load<f64>(from + i) * factor);
}

/**
 * y -= Σ_j x_j columns_j, for `depth` columns. The columns, and the numbers x_j, lie `stride`
 * apart. An odd count is rounded up, so y needs one spare entry.
 */
export function subtractColumns(
  y: usize,
  count: i32,
  columns: usize,
  x: usize,
  stride: usize,
  depth: i32,
): void {
  const bytes = (<usize>count) << 3;
  for (; depth >= 4; depth -= 4, columns += 4 * stride, x += 4 * stride) {
    const x0 = v128.load64_splat(x);
    const x1 = v128.load64_splat(x + stride);
    const x2 = v128.load64_splat(x + 2 * stride);
    const x3 = v128.load64_splat(x + 3 * stride);
    const second = columns + stride;
    const third = second + stride;
    const fourth = third + stride;
    for (let i: usize = 0; i < bytes; i += 16) {
      const a = f64x2.add(
        f64x2.mul(v128.load(columns + i), x0),
        f64x2.mul(v128.load(second + i), x1),
      );
      const b = f64x2.add(
        f64x2.mul(v128.load(third + i), x2),
        f64x2.mul(v128.load(fourth + i), x3),
      );
      v128.store(y + i, f64x2.sub(v128.load(y + i), f64x2.add(a, b)));
    }
  }
  for (; depth > 0; depth--, columns += stride, x += stride) {
    const x0 = v128.load64_splat(x);
    for (let i: usize = 0; i < bytes; i += 16) {
      v128.store(y + i, f64x2.sub(v128.load(y + i), f64x2.mul(v128.load(columns + i), x0)));
    }
  }
}

/** Copies a block into strips of four rows, each strip column by column and padded with zeros. */
export function packStrips(to: usize, from: usize, rows: i32, depth: i32, stride: usize): void {
  for (; rows >= 4; rows -= 4, from += 32) {
    for (let j = 0, source = from; j < depth; j++, source += stride, to += 32) {
      v128.store(to, v128.load(source));
      v128.store(to, v128.load(source, 16), 16);
    }
  }
  if (rows === 0) return;
  for (let j = 0; j < depth; j++, from += stride, to += 32) {
    for (let i = 0; i < 4; i++) store<f64>(at(to, i), i < rows ? load<f64>(at(from, i)) : 0);
  }
}

/**
 * C -= A Bᵀ for a square C and packed A and B; with `lower`, only in the tiles that meet the lower
 * triangle. Tiles at the edge subtract zeros from up to three rows and columns beyond C.
 */
export function subtractProduct(
  c: usize,
  stride: usize,
  size: i32,
  a: usize,
  b: usize,
  depth: i32,
  lower: bool,
): void {
  const strip = (<usize>depth) << 5;
  for (let j = 0; j < size; j += 4, b += strip, c += 4 * stride) {
    for (let i = lower ? j : 0; i < size; i += 4) {
      subtractTile(at(c, i), stride, a + <usize>(i >> 2) * strip, b, strip);
    }
  }
}

/** A 4 × 4 tile, summed in eight registers. */
function subtractTile(c: usize, stride: usize, a: usize, b: usize, strip: usize): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  const end = a + strip;
  do {
    const top = v128.load(a);
    const bottom = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    top0 = f64x2.add(top0, f64x2.mul(top, factor));
    bottom0 = f64x2.add(bottom0, f64x2.mul(bottom, factor));
    factor = v128.load64_splat(b, 8);
    top1 = f64x2.add(top1, f64x2.mul(top, factor));
    bottom1 = f64x2.add(bottom1, f64x2.mul(bottom, factor));
    factor = v128.load64_splat(b, 16);
    top2 = f64x2.add(top2, f64x2.mul(top, factor));
    bottom2 = f64x2.add(bottom2, f64x2.mul(bottom, factor));
    factor = v128.load64_splat(b, 24);
    top3 = f64x2.add(top3, f64x2.mul(top, factor));
    bottom3 = f64x2.add(bottom3, f64x2.mul(bottom, factor));
    a += 32;
    b += 32;
  } while (a < end);
  subtractFour(c, top0, bottom0);
  subtractFour(c + stride, top1, bottom1);
  subtractFour(c + 2 * stride, top2, bottom2);
  subtractFour(c + 3 * stride, top3, bottom3);
}

function subtractFour(c: usize, top: v128, bottom: v128): void {
  v128.store(c, f64x2.sub(v128.load(c), top));
  v128.store(c, f64x2.sub(v128.load(c, 16), bottom), 16);
}
