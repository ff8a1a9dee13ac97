// Visits the rows of a sliced ELLPACK matrix (src/gpu/sliced-matrix.ts has the layout).
// The kernel that includes this file supplies:
//   origin(i)               x[i] for a matrix in difference form, otherwise 0
//   finish(i, origin, sum)  what to do with sum = Σ a_ij (x[j] - origin)

const SLICE = 32u;
const LONG_ROW = 0xffffffffu;

struct Entry {
  column: u32,
  value: f32,
}

@group(0) @binding(1) var<uniform> scalars: Scalars;
@group(0) @binding(2) var<storage, read> slices: array<u32>;
@group(0) @binding(3) var<storage, read> entries: array<Entry>;
@group(0) @binding(4) var<storage, read> x: array<f32>;

fn rowSum(first: u32, end: u32, stride: u32, own: f32) -> f32 {
  var sum = 0.0;
  for (var k = first; k < end; k += stride) {
    let entry = entries[k];
    sum += entry.value * (x[entry.column] - own);
  }
  return sum;
}

// A thread to a row.
fn visitShortRows(lane: u32, group: u32) {
  let end = tileEnd(group);
  for (var i = tileStart(group) + lane; i < end; i += WORKGROUP) {
    let first = slices[i / SLICE] + i % SLICE;
    if (parameters.longRows > 0u && entries[first].column == LONG_ROW) {
      continue;
    }
    let own = origin(i);
    finish(i, own, rowSum(first, slices[i / SLICE + 1u], SLICE, own));
  }
}

// A workgroup to a row: one thread would keep the whole device waiting.
fn visitLongRows(lane: u32, group: u32, groups: u32) {
  let table = (parameters.count + SLICE - 1u) / SLICE + 1u;
  for (var n = group; n < parameters.longRows; n += groups) {
    let at = table + 3u * n;
    let i = slices[at];
    let own = origin(i);
    let share = rowSum(slices[at + 1u] + lane, slices[at + 2u], WORKGROUP, own);
    let sum = reduce(lane, vec4f(share, 0, 0, 0)).x;
    if (lane == 0u) {
      finish(i, own, sum);
    }
  }
}

fn visitRows(lane: u32, grid: Grid) {
  visitLongRows(lane, grid.group.x, grid.groups.x);
  visitShortRows(lane, grid.group.x);
}
