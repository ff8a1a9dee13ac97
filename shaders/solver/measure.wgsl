// Each workgroup's share of rᵀr, rᵀz, zᵀ A p and ‖z‖∞, after a multigrid cycle has made z.

@group(0) @binding(1) var<uniform> scalars: Scalars;
@group(0) @binding(2) var<storage, read> residual: array<f32>;
@group(0) @binding(3) var<storage, read> preconditioned: array<f32>;
@group(0) @binding(4) var<storage, read> product: array<f32>;
@group(0) @binding(5) var<storage, read_write> partials: array<vec4f>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32, grid: Grid) {
  if (scalars.state != RUNNING) {
    return;
  }
  var sums = vec4f();
  let end = tileEnd(grid.group.x);
  for (var i = tileStart(grid.group.x) + lane; i < end; i += WORKGROUP) {
    let r = residual[i];
    let z = preconditioned[i];
    sums = combine(sums, vec4f(r * r, r * z, product[i] * z, abs(z)));
  }
  let total = reduce(lane, sums);
  if (lane == 0u) {
    partials[grid.group.x] = total;
  }
}
