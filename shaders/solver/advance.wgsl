// The step of conjugate gradients: solution += α p, r -= α A p, and z = W r with its measures.
// Under the Jacobi preconditioner z is final; under multigrid it is the cycle's first sweep.

@group(0) @binding(1) var<uniform> scalars: Scalars;
@group(0) @binding(2) var<storage, read> direction: array<f32>;
@group(0) @binding(3) var<storage, read> product: array<f32>;
@group(0) @binding(4) var<storage, read> weights: array<f32>;
@group(0) @binding(5) var<storage, read_write> solution: array<vec2f>;
@group(0) @binding(6) var<storage, read_write> residual: array<f32>;
@group(0) @binding(7) var<storage, read_write> guess: array<f32>;
@group(0) @binding(8) var<storage, read_write> partials: array<vec4f>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32, grid: Grid) {
  if (scalars.state != RUNNING) {
    return;
  }
  var sums = vec4f();
  let end = tileEnd(grid.group.x);
  for (var i = tileStart(grid.group.x) + lane; i < end; i += WORKGROUP) {
    solution[i] = addProduct(solution[i], scalars.alpha, direction[i]);
    let q = product[i];
    let r = residual[i] - scalars.alpha * q;
    let z = weights[i] * r;
    residual[i] = r;
    guess[i] = z;
    sums = combine(sums, vec4f(r * r, r * z, q * z, abs(z)));
  }
  let total = reduce(lane, sums);
  if (lane == 0u) {
    partials[grid.group.x] = total;
  }
}
