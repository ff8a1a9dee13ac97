// Prefixed to every solver kernel.

const WORKGROUP = 128u;

struct Parameters {
  // Rows or elements to visit.
  count: u32,
  // How many of them each workgroup takes: a multiple of WORKGROUP.
  tile: u32,
  longRows: u32,
  factor: f32,
}

// Values of Scalars.state. After any but RUNNING, the rest of a batch does nothing.
const RUNNING = 0u;
const FINISHED = 1u;
const STALLED = 2u;
const OVERFLOWED = 3u;

// The state of conjugate gradients. The host sets it once, before a pass.
struct Scalars {
  state: u32,
  // -1 until the first residual has been preconditioned.
  iterations: i32,
  maxIterations: i32,
  // Iterations that rᵀz may take to fall to a quarter of its best.
  patience: i32,
  // For ‖r‖₂ and ‖z‖∞.
  targets: vec2f,
  peaks: vec2f,
  alpha: f32,
  beta: f32,
  // rᵀz
  energy: f32,
  bestEnergy: f32,
  bestIteration: i32,
  // Always 0, which the compiler cannot know.
  zero: u32,
}

@group(0) @binding(0) var<uniform> parameters: Parameters;

struct Grid {
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
}

// Lanes stride through their workgroup's tile side by side, so that their loads coalesce.
fn tileStart(group: u32) -> u32 {
  return group * parameters.tile;
}

fn tileEnd(group: u32) -> u32 {
  return min((group + 1u) * parameters.tile, parameters.count);
}
