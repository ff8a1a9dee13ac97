// load = factor Pᵀ x on the coarser level, and that level's first sweep from zero: guess = W load.

@group(0) @binding(5) var<storage, read> weights: array<f32>;
@group(0) @binding(6) var<storage, read_write> load: array<f32>;
@group(0) @binding(7) var<storage, read_write> guess: array<f32>;

fn origin(i: u32) -> f32 {
  return 0.0;
}

fn finish(i: u32, own: f32, sum: f32) {
  let value = parameters.factor * sum;
  load[i] = value;
  guess[i] = weights[i] * value;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32, grid: Grid) {
  if (scalars.state != RUNNING) {
    return;
  }
  visitRows(lane, grid);
}
