// The next search direction: p = z + β p.

@group(0) @binding(1) var<uniform> scalars: Scalars;
@group(0) @binding(2) var<storage, read> preconditioned: array<f32>;
@group(0) @binding(3) var<storage, read_write> direction: array<f32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32, grid: Grid) {
  if (scalars.state != RUNNING) {
    return;
  }
  let end = tileEnd(grid.group.x);
  for (var i = tileStart(grid.group.x) + lane; i < end; i += WORKGROUP) {
    direction[i] = preconditioned[i] + scalars.beta * direction[i];
  }
}
