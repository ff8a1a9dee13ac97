// product = A x in difference form, and each workgroup's share of xᵀ A x.

@group(0) @binding(5) var<storage, read> grounding: array<f32>;
@group(0) @binding(6) var<storage, read_write> product: array<f32>;
@group(0) @binding(7) var<storage, read_write> partials: array<vec4f>;

var<private> curvature = 0.0;

fn origin(i: u32) -> f32 {
  return x[i];
}

fn finish(i: u32, own: f32, sum: f32) {
  let value = grounding[i] * own + sum;
  product[i] = value;
  curvature += own * value;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32, grid: Grid) {
  if (scalars.state != RUNNING) {
    return;
  }
  visitRows(lane, grid);
  let total = reduce(lane, vec4f(curvature, 0, 0, 0));
  if (lane == 0u) {
    partials[grid.group.x] = total;
  }
}
