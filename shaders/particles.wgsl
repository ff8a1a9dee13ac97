// Moves particles along streamlines that were traced exactly, and writes a short trail for each.
// One thread a particle. src/view/tracing/particles.ts does the same on the CPU.

const TRAIL_POINTS = 5u;

struct Clock {
  // In seconds on the screen: since the last frame, and between two points of a trail.
  step: f32,
  lag: f32,
}

@group(0) @binding(0) var<uniform> clock: Clock;
// x, y, z and time of each vertex, line after line.
@group(0) @binding(1) var<storage, read> vertices: array<vec4f>;
// The first and last vertex of each particle's line.
@group(0) @binding(2) var<storage, read> spans: array<vec2u>;
@group(0) @binding(3) var<storage, read_write> ages: array<f32>;
// x, y, z of each point, from the head back.
@group(0) @binding(4) var<storage, read_write> trails: array<f32>;

fn positionAt(span: vec2u, time: f32) -> vec3f {
  var low = span.x;
  var high = span.y;
  while (high - low > 1u) {
    let middle = (low + high) / 2u;
    if (vertices[middle].w <= time) {
      low = middle;
    } else {
      high = middle;
    }
  }
  let a = vertices[low];
  let b = vertices[high];
  return mix(a.xyz, b.xyz, saturate((time - a.w) / max(b.w - a.w, 1e-30)));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let particle = id.x;
  if (particle >= arrayLength(&trails) / (3u * TRAIL_POINTS)) {
    return;
  }
  let span = spans[particle];
  // A particle starts again once its whole trail has arrived.
  let life = vertices[span.y].w + f32(TRAIL_POINTS) * clock.lag;
  let age = (ages[particle] + clock.step) % life;
  ages[particle] = age;
  for (var k = 0u; k < TRAIL_POINTS; k++) {
    let position = positionAt(span, age - f32(k) * clock.lag);
    let first = 3u * (TRAIL_POINTS * particle + k);
    trails[first] = position.x;
    trails[first + 1u] = position.y;
    trails[first + 2u] = position.z;
  }
}
