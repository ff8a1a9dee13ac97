// residual = load - A x

@group(0) @binding(5) var<storage, read> grounding: array<f32>;
@group(0) @binding(6) var<storage, read> load: array<f32>;
@group(0) @binding(7) var<storage, read_write> residual: array<f32>;

fn origin(i: u32) -> f32 {
  return x[i];
}

fn finish(i: u32, own: f32, sum: f32) {
  residual[i] = load[i] - (grounding[i] * own + sum);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32, grid: Grid) {
  if (scalars.state != RUNNING) {
    return;
  }
  visitRows(lane, grid);
}
