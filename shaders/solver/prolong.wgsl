// corrected += M x, where M is a prolongation or the inverse of the coarsest matrix.

@group(0) @binding(5) var<storage, read_write> corrected: array<f32>;

fn origin(i: u32) -> f32 {
  return 0.0;
}

fn finish(i: u32, own: f32, sum: f32) {
  corrected[i] += sum;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32, grid: Grid) {
  if (scalars.state != RUNNING) {
    return;
  }
  visitRows(lane, grid);
}
