// What the paper describes but does not test: layers, cures for resonance, and the closed form.
import { REFERENCE_CENTROIDS } from '../../mesh/geometry.ts';
import { QUADRILATERAL } from '../../mesh/shapes.ts';
import { mediumOf } from '../../methods/helmholtz/medium.ts';
import { type Cure, multiscaleWave } from '../../methods/helmholtz/multiscale.ts';
import { evaluateAt, relativeDistance } from '../../methods/nodal/fields.ts';
import { atLeast, atMost, shown } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { circularWave, EVERY_CELL, openSquare, planeWave, relativeErrors } from './open-square.ts';

const { PI } = Math;

/** A point source in open space raises i/4 times the circular wave. Whatever else is there is an echo. */
export async function* matchedLayers({ pacer }: StudyContext): AsyncIterable<StudyRow> {
  const [omega, thickness, at] = [10 * PI, 0.2, [0.45, 0.525, 0] as const];
  const { problem } = openSquare(40, omega);
  const exact = circularWave(omega, at);
  const [u, wave, gradient] = [2, 2, 4].map((size) => new Float64Array(size));
  for (const pml of [thickness, 0]) {
    const settings = { ...problem.settings, pml };
    const medium = mediumOf({ ...problem, settings, pointSources: [{ at, strength: 4 }] });
    const spaces = { macroCells: { macroCells: 'boxes', boxes: 10 }, degree: 4, localDegree: 3 };
    const solution = await multiscaleWave(medium, spaces, { pacer, workers: 0 });
    let [echo, size] = [0, 0];
    for (let cell = 0; cell < problem.mesh.cellCount; cell++) {
      const x = problem.mesh.cellCentroids.subarray(3 * cell, 3 * cell + 3);
      const inside = Math.max(Math.abs(x[0] - 0.5), Math.abs(x[1] - 0.5)) < 0.5 - thickness;
      if (!inside || Math.hypot(x[0] - at[0], x[1] - at[1]) < PI / omega) continue;
      evaluateAt(solution, cell, REFERENCE_CENTROIDS[QUADRILATERAL], u);
      exact(x, wave, gradient);
      echo += (u[0] + wave[1]) ** 2 + (u[1] - wave[0]) ** 2;
      size += wave[0] ** 2 + wave[1] ** 2;
    }
    yield pml > 0
      ? atMost('Point source: echo from a matched layer', Math.sqrt(echo / size), 0.01, 'exact')
      : shown('Point source: echo from the absorbing boundary alone', Math.sqrt(echo / size));
  }
}

/** Squares ring at ω H = π √(i² + j²). */
export async function* cures({ pacer }: StudyContext): AsyncIterable<StudyRow> {
  const n = 6;
  async function run(halfWaves: number, cure: Cure): Promise<{ condition: number; l2: number }> {
    const exact = planeWave(halfWaves * PI * n, PI / 13);
    const spaces = { macroCells: EVERY_CELL, degree: 2, localDegree: 4, refinement: 1 };
    const solution = await multiscaleWave(
      openSquare(n, halfWaves * PI * n, exact),
      { ...spaces, cure, measure: true },
      { pacer, workers: 0 },
    );
    return { condition: solution.condition, l2: relativeErrors(solution, exact).l2 };
  }
  const usual = await run(0.9, 'none');
  yield shown('ω H = 0.9π, no cure: local condition number', usual.condition);
  for (const [name, halfWaves] of Object.entries({ π: 1, 'π√2': Math.SQRT2 })) {
    const ringing = await run(halfWaves, 'none');
    const quantity = `ω H = ${name}, no cure`;
    const worse = 1e4 * usual.condition;
    yield atLeast(`${quantity}: local condition number`, ringing.condition, worse, 'exact');
    yield shown(`${quantity}: L2 error`, ringing.l2);
    for (const cure of halfWaves === 1 ? (['modes', 'damping', 'robin'] as const) : []) {
      const { condition, l2 } = await run(halfWaves, cure);
      const limit = 100 * usual.condition;
      yield atMost(`ω H = ${name}, ${cure}: local condition number`, condition, limit, 'exact');
      yield shown(`ω H = ${name}, ${cure}: L2 error`, l2);
    }
  }
}

/** Remarks 2 and 3: on fine sub-meshes, the two-level method is the one with standing waves. */
export async function* closedForm({ pacer }: StudyContext): AsyncIterable<StudyRow> {
  const medium = openSquare(6, 4 * PI, planeWave(4 * PI, PI / 13));
  const spaces = { macroCells: EVERY_CELL, degree: 0, localDegree: 5, refinement: 1 };
  const context = { pacer, workers: 0 };
  const oneLevel = await multiscaleWave(medium, { ...spaces, closedForm: true }, context);
  const distance = relativeDistance(await multiscaleWave(medium, spaces, context), oneLevel, 6);
  yield atMost('ℓ = 0: distance of two-level MHM from the closed form', distance, 1e-6, 'exact');
}
