// One weighted Jacobi sweep: smoothed = x + factor W (load - A x).

@group(0) @binding(5) var<storage, read> grounding: array<f32>;
@group(0) @binding(6) var<storage, read> load: array<f32>;
@group(0) @binding(7) var<storage, read> weights: array<f32>;
@group(0) @binding(8) var<storage, read_write> smoothed: array<f32>;

fn origin(i: u32) -> f32 {
  return x[i];
}

fn finish(i: u32, own: f32, sum: f32) {
  smoothed[i] = own + parameters.factor * weights[i] * (load[i] - (grounding[i] * own + sum));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32, grid: Grid) {
  if (scalars.state != RUNNING) {
    return;
  }
  visitRows(lane, grid);
}
