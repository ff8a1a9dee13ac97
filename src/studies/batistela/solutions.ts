import type { PlaneSolution } from '../duran/exact-problems.ts';

const { PI, sin, cos, exp } = Math;

export const SINES: PlaneSolution = {
  pressure: (x, y) => sin(PI * x) * sin(PI * y),
  velocity: (x, y) => [-PI * cos(PI * x) * sin(PI * y), -PI * sin(PI * x) * cos(PI * y)],
  source: (x, y) => 2 * PI * PI * sin(PI * x) * sin(PI * y),
};

/** r^a (A sin aθ + B cos aθ), where `sector` gives θ, A, B and K. */
function singular(a: number, sector: (x: number, y: number) => number[]): PlaneSolution {
  return {
    permeability: (x, y) => sector(x, y)[3],
    pressure(x, y) {
      const [angle, A, B] = sector(x, y);
      return Math.hypot(x, y) ** a * (A * sin(a * angle) + B * cos(a * angle));
    },
    velocity(x, y) {
      const [angle, A, B, k] = sector(x, y);
      const size = -k * a * (x * x + y * y) ** ((a - 1) / 2);
      const [s, c] = [sin((a - 1) * angle), cos((a - 1) * angle)];
      return [size * (A * s + B * c), size * (A * c - B * s)];
    },
  };
}

/** Round the corner of [-1, 1]² without its lower right quadrant. */
export const REENTRANT = singular(2 / 3, (x, y) => {
  const angle = Math.atan2(y, x);
  return [angle < -PI / 4 ? angle + 2 * PI : angle, 1, 0, 1];
});

const CHECKERBOARD_EXPONENT = (4 / PI) * Math.atan(1 / Math.sqrt(5));

/** K is 5 in the first and third quadrants of [-1, 1]², and 1 in the others. */
export const CHECKERBOARD = singular(CHECKERBOARD_EXPONENT, (x, y) => {
  const angle = Math.atan2(y, x);
  const root = Math.sqrt(5);
  if (angle >= 0) return x > 0 ? [angle, 1 / root, 1, 5] : [angle, -root / 3, 7 / 3, 1];
  return x < 0 ? [angle, 7 / (3 * root), -1 / 3, 5] : [angle, root, 1, 1];
});

/** t (1 - t) e^(10 t), scaled so that the peak is 1, and its two derivatives. */
const bump = (t: number): number => (t * (1 - t) * exp(10 * t)) / Math.sqrt(537930);
const slope = (t: number): number => ((1 + 8 * t - 10 * t * t) * exp(10 * t)) / Math.sqrt(537930);
const bend = (t: number): number => ((18 + 60 * t - 100 * t * t) * exp(10 * t)) / Math.sqrt(537930);

export const CORNER_PEAK: PlaneSolution = {
  pressure: (x, y) => bump(x) * bump(y),
  velocity: (x, y) => [-slope(x) * bump(y), -bump(x) * slope(y)],
  source: (x, y) => -bend(x) * bump(y) - bump(x) * bend(y),
};
