// For the kernels of one workgroup that turn the others' partial sums into scalars.

@group(0) @binding(1) var<storage, read_write> scalars: Scalars;
@group(0) @binding(2) var<storage, read> partials: array<vec4f>;

// Only lane 0 gets the result.
fn totals(lane: u32) -> vec4f {
  var share = vec4f();
  for (var k = lane; k < parameters.count; k += WORKGROUP) {
    share = combine(share, partials[k]);
  }
  return reduce(lane, share);
}

// By the exponent's bits: a compiler may assume that comparisons never meet a NaN.
fn finite(values: vec4f) -> bool {
  let exponent = vec4u(0x7f800000u);
  return all((bitcast<vec4u>(values) & exponent) != exponent);
}
