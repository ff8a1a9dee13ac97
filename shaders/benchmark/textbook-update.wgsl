// y = a x + b y, with a and b from the host.

@group(0) @binding(0) var<uniform> factors: vec2f;
@group(0) @binding(1) var<storage, read> x: array<f32>;
@group(0) @binding(2) var<storage, read_write> y: array<f32>;

@compute @workgroup_size(256)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < arrayLength(&y)) {
    y[id.x] = factors.x * x[id.x] + factors.y * y[id.x];
  }
}
