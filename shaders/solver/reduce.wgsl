// Three sums (x, y, z) and a maximum of sizes (w) over a workgroup, with two barriers.

const GATHERERS = 8u;

var<workgroup> shares: array<vec4f, WORKGROUP>;
var<workgroup> subtotals: array<vec4f, GATHERERS>;

fn combine(a: vec4f, b: vec4f) -> vec4f {
  return vec4f(a.xyz + b.xyz, max(a.w, b.w));
}

// Only lane 0 gets the result.
fn reduce(lane: u32, share: vec4f) -> vec4f {
  shares[lane] = share;
  workgroupBarrier();
  if (lane < GATHERERS) {
    var subtotal = vec4f();
    for (var k = lane; k < WORKGROUP; k += GATHERERS) {
      subtotal = combine(subtotal, shares[k]);
    }
    subtotals[lane] = subtotal;
  }
  workgroupBarrier();
  var total = vec4f();
  if (lane == 0u) {
    for (var k = 0u; k < GATHERERS; k++) {
      total = combine(total, subtotals[k]);
    }
  }
  return total;
}
