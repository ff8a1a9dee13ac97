// The unit square with κ = ρ = 1, absorbing all round, and g taken from an exact wave.
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import { type Medium, mediumOf } from '../../methods/helmholtz/medium.ts';
import type { MultiscaleWave } from '../../methods/helmholtz/multiscale.ts';
import { helmholtz } from '../../methods/helmholtz/physics.ts';
import { projectOnFace } from '../../methods/mhm/engine/bases.ts';
import { combine } from '../../methods/mhm/engine/condense.ts';
import { errorNorms, type ExactField, type Norms } from '../../methods/nodal/fields.ts';
import type { NodalField } from '../../methods/nodal/patchwork.ts';
import { physicsProblem } from '../physics-problem.ts';
import { hankel } from './hankel.ts';

export const EVERY_CELL = { macroCells: 'cells', boxes: 1 };

/** `direction` is in radians. */
export function planeWave(omega: number, direction: number): ExactField {
  const k = [omega * Math.cos(direction), omega * Math.sin(direction)];
  return (x, u, gradient) => {
    u[0] = Math.cos(k[0] * x[0] + k[1] * x[1]);
    u[1] = Math.sin(k[0] * x[0] + k[1] * x[1]);
    for (let a = 0; a < 2; a++) {
      gradient[a] = -k[a] * u[1];
      gradient[2 + a] = k[a] * u[0];
    }
  };
}

/** J₀(ω r) + i Y₀(ω r), with r the distance to a centre. */
export function circularWave(omega: number, [cx, cy]: readonly number[]): ExactField {
  const bessel = new Float64Array(4);
  return (x, u, gradient) => {
    const r = Math.hypot(x[0] - cx, x[1] - cy);
    hankel(omega * r, bessel);
    for (let part = 0; part < 2; part++) {
      u[part] = bessel[part];
      gradient[2 * part] = (-omega * bessel[2 + part] * (x[0] - cx)) / r;
      gradient[2 * part + 1] = (-omega * bessel[2 + part] * (x[1] - cy)) / r;
    }
  };
}

const [u, gradient] = [new Float64Array(2), new Float64Array(4)];
const slope = (normal: Float64Array, part: number): number =>
  gradient[2 * part] * normal[0] + gradient[2 * part + 1] * normal[1];

/** On n × n squares. Without an exact wave, g is zero. */
export function openSquare(n: number, omega: number, exact?: ExactField): Medium {
  return lowerPart(n, n, omega, exact);
}

/**
 * For an even n and a wave that is even about y = 1/2. No flux crosses that line in the discrete
 * solution either, so the half below it, with a wall there, has the square's relative errors.
 */
export function halfSquare(n: number, omega: number, exact: ExactField): Medium {
  return lowerPart(n, n / 2, omega, exact);
}

function lowerPart(n: number, rows: number, omega: number, exact?: ExactField): Medium {
  const mesh = buildMesh(
    gridSource({ grid: [n, rows], size: [1, rows / n], cell: 'quadrilateral' }),
  );
  return mediumOf(
    physicsProblem(helmholtz, mesh, {
      coefficients: { frequency: omega / (2 * Math.PI) },
      condition(_, normal) {
        if (rows < n && normal[1] > 0.5) return ['wall'];
        return [
          'absorbing',
          exact &&
            ((x, g) => {
              exact(x, u, gradient);
              g[0] = slope(normal, 0) + omega * u[1];
              g[1] = slope(normal, 1) - omega * u[0];
            }),
        ];
      },
    }),
  );
}

export function relativeErrors(field: NodalField, wave: ExactField): Norms {
  const { error, exact } = errorNorms(field, wave, 2);
  return { l2: error.l2 / exact.l2, h1: error.h1 / exact.h1 };
}

/** What the basis functions can do without pollution: the exact flux, projected face by face. */
export function projectedFlux(solution: MultiscaleWave, exact: ExactField): NodalField {
  const { skeleton, patchwork, multiscale } = solution;
  const { partition, bases, faceStart } = skeleton;
  const fluxes = [0, 1].map((part) => {
    const all = new Float64Array(skeleton.count);
    bases.forEach((basis, face) => {
      if (!basis) return;
      const own = projectOnFace(partition, partition.faces[face], basis, 6, (point, out) => {
        exact(point.position, u, gradient);
        out[0] = -slope(point.normal, part);
      });
      all.set(own, faceStart[face]);
    });
    return all;
  });
  const values = multiscale.locals.map((local, macro) => {
    const { multipliers } = skeleton.local(macro);
    const coefficients = new Float64Array(2 * multipliers.length);
    return combine(
      local,
      coefficients.map((_, at) => fluxes[at % 2][multipliers[at >> 1]]),
    );
  });
  return { patchwork, values };
}
