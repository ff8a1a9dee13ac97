// Sums kept as high + low. Rounding the solution to one f32 would leave a residual of
// 10⁻⁷ times the largest conductance, which the recurred residual knows nothing of.
// Nothing here relies on fma, which need not be fused.

// Hides a value from compilers that would reassociate the rounding errors away.
fn opaque(value: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(value) ^ scalars.zero);
}

// Two parts of twelve bits each, whose products are exact.
fn halves(value: f32) -> vec2f {
  let high = bitcast<f32>(bitcast<u32>(value) & 0xfffff000u);
  return vec2f(high, opaque(value - high));
}

// total + a b, by Dekker's product and Knuth's two-sum.
fn addProduct(total: vec2f, a: f32, b: f32) -> vec2f {
  let term = opaque(a * b);
  let s = halves(a);
  let t = halves(b);
  let termError = opaque(opaque(opaque(s.x * t.x - term) + s.x * t.y) + s.y * t.x) + s.y * t.y;
  let sum = opaque(total.x + term);
  let taken = opaque(sum - total.x);
  let sumError = opaque(total.x - opaque(sum - taken)) + opaque(term - taken);
  return vec2f(sum, total.y + (sumError + termError));
}
