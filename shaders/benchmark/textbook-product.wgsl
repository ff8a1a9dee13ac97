// product = A x from compressed sparse rows, a thread to a row.

@group(0) @binding(0) var<storage, read> rowStart: array<u32>;
@group(0) @binding(1) var<storage, read> columns: array<u32>;
@group(0) @binding(2) var<storage, read> values: array<f32>;
@group(0) @binding(3) var<storage, read> x: array<f32>;
@group(0) @binding(4) var<storage, read_write> product: array<f32>;

@compute @workgroup_size(256)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&product)) {
    return;
  }
  var sum = 0.0;
  let end = rowStart[id.x + 1u];
  for (var k = rowStart[id.x]; k < end; k++) {
    sum += values[k] * x[columns[k]];
  }
  product[id.x] = sum;
}
