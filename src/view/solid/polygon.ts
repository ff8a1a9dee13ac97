/** A plane meets a cell in at most six corners, and each of a box's sides can add one. */
const CAPACITY = 24;

/** A convex polygon in space, reused from face to face so that loops allocate nothing. */
export class Polygon {
  count = 0;
  /** x, y, z of each corner. */
  points = new Float64Array(3 * CAPACITY);
  private spare = new Float64Array(3 * CAPACITY);
  private readonly angles = new Float64Array(CAPACITY);

  /** Adds the point at `share` of the way from the point at index `a` of `source` to that at `b`. */
  add(source: Float64Array, a: number, b = a, share = 0): void {
    for (let i = 0; i < 3; i++) {
      this.points[3 * this.count + i] =
        source[3 * a + i] + share * (source[3 * b + i] - source[3 * a + i]);
    }
    this.count++;
  }

  /** Keeps the part where `sign` × (the coordinate along `axis` - `level`) ≤ 0 (Sutherland, Hodgman). */
  clip(axis: number, level: number, sign: number): void {
    const { points: old, count } = this;
    this.points = this.spare;
    this.spare = old;
    this.count = 0;
    for (let a = 0; a < count; a++) {
      const b = a + 1 === count ? 0 : a + 1;
      const here = sign * (old[3 * a + axis] - level);
      const next = sign * (old[3 * b + axis] - level);
      if (here <= 0) this.add(old, a);
      if (here * next < 0) this.add(old, a, b, here / (here - next));
    }
  }

  /** Orders corners that lie in a plane across `axis` anticlockwise, as seen from its `sign` side. */
  wind(axis: number, sign: number): void {
    const { points, angles, count } = this;
    const u = (axis + 1) % 3;
    const v = (axis + 2) % 3;
    let centreU = 0;
    let centreV = 0;
    for (let k = 0; k < count; k++) {
      centreU += points[3 * k + u] / count;
      centreV += points[3 * k + v] / count;
    }
    for (let k = 0; k < count; k++) {
      angles[k] = sign * Math.atan2(points[3 * k + v] - centreV, points[3 * k + u] - centreU);
    }
    this.points = this.spare;
    this.spare = points;
    for (this.count = 0; this.count < count;) {
      let least = 0;
      for (let k = 1; k < count; k++) if (angles[k] < angles[least]) least = k;
      angles[least] = Infinity;
      this.add(points, least);
    }
  }
}
