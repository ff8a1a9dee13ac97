// α = rᵀz / pᵀ A p

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32) {
  let total = totals(lane);
  if (lane != 0u || scalars.state != RUNNING) {
    return;
  }
  if (!finite(total)) {
    scalars.state = OVERFLOWED;
  } else if (total.x > 0.0) {
    scalars.alpha = scalars.energy / total.x;
  } else {
    scalars.state = STALLED;
  }
}
