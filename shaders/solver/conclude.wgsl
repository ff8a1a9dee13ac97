// Ends an iteration: records ‖r‖₂ and ‖z‖∞, decides whether the pass goes on, and finds β.

// Below this share of its peak, a measure no longer follows the true residual.
const FLOOR = 3e-7;

// A ring, which the host reads after each batch.
@group(0) @binding(3) var<storage, read_write> history: array<vec2f>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32) {
  let total = totals(lane);
  if (lane != 0u || scalars.state != RUNNING) {
    return;
  }
  if (!finite(total)) {
    scalars.state = OVERFLOWED;
    return;
  }
  let iteration = scalars.iterations + 1;
  let measures = vec2f(sqrt(total.x), total.w);
  let energy = total.y;
  history[u32(iteration) % arrayLength(&history)] = measures;
  scalars.iterations = iteration;
  scalars.peaks = max(scalars.peaks, measures);
  if (iteration == 0 || energy < 0.25 * scalars.bestEnergy) {
    scalars.bestEnergy = energy;
    scalars.bestIteration = iteration;
  }

  let unmet = measures > scalars.targets;
  let spent = any(unmet & (measures < FLOOR * scalars.peaks));
  if ((iteration > 0 && !any(unmet)) || spent || iteration >= scalars.maxIterations) {
    scalars.state = FINISHED;
  } else if (energy <= 0.0 || iteration - scalars.bestIteration > scalars.patience) {
    scalars.state = STALLED;
  } else if (iteration > 0) {
    // Polak and Ribière's form, which bears a preconditioner that rounding makes inexact.
    scalars.beta = -scalars.alpha * total.z / scalars.energy;
  }
  scalars.energy = energy;
}
