import type { ExactSolution } from '../../analysis/errors.ts';
import type { PointFunction } from '../../expression/evaluate.ts';
import { cellAverages } from '../../mesh/averages.ts';
import { firstCell } from '../../mesh/faces.ts';
import { faceArea } from '../../mesh/geometry.ts';
import { faceNormal } from '../../mesh/normals.ts';
import { allIndices } from '../../mesh/subset.ts';
import { connectedComponents } from '../../problem/components.ts';
import { FLUX, PRESSURE, type Problem } from '../../problem/types.ts';
import { describeFace, faceCentres, facesAsCells } from '../build/conditions.ts';
import { checkFinite, Formulas } from '../build/formulas.ts';
import type { Manufactured } from './manufacture.ts';

const QUADRATURE_ORDER = 4;

export interface ExactProblem {
  readonly problem: Problem;
  readonly exact: ExactSolution;
  /** The mean of the exact pressure over each cell. */
  readonly means: Float64Array;
}

/**
 * Gives a problem that was built from `made.scene` the exact solution's boundary data. Each face
 * keeps its kind of condition; but a component with no pressure anywhere gets it all round.
 */
export function withExactBoundary(built: Problem, made: Manufactured): ExactProblem {
  const { mesh } = built;
  const { boundaryFaces, axes } = mesh;
  const formulas = new Formulas(made.scene);
  const pressure = formulas.compile(made.pressure, 'exact pressure');
  const velocity = made.velocity.map((formula) => formulas.compile(formula, 'exact velocity'));
  const { conductances } = built.boundary;
  const kinds = openKinds(built);
  const normal = new Float64Array(3);

  function dataOn(k: number, points: Float64Array): Float64Array {
    const pressures = pressure.at(points);
    if (kinds[k] === PRESSURE) return pressures;
    faceNormal(mesh, boundaryFaces[k], normal);
    const u = velocity.map(({ at }) => at(points));
    const transfer = conductances[k] / faceArea(mesh, boundaryFaces[k]);
    return pressures.map((p, q) => {
      const outflow = axes.reduce((total, axis, i) => total + u[i][q] * normal[axis], 0);
      return kinds[k] === FLUX ? outflow : p - outflow / transfer;
    });
  }

  const values = conductances.map((_, k) => {
    const face = boundaryFaces.subarray(k, k + 1);
    if (kinds[k] !== FLUX || mesh.dimension === 1) return dataOn(k, faceCentres(mesh, face))[0];
    const density: PointFunction['at'] = (points) => dataOn(k, points);
    const [mean] = cellAverages(facesAsCells(mesh, face), allIndices(1), density, QUADRATURE_ORDER);
    return mean * faceArea(mesh, face[0]);
  });
  checkFinite(values, 'exact pressure', (k) => `on ${describeFace(mesh, boundaryFaces[k])}`);

  const [point, vector] = [new Float64Array(3), new Float64Array(3)];
  const valueAt = ({ at }: PointFunction, x: number, y: number, z: number): number => {
    [point[0], point[1], point[2]] = [x, y, z];
    return at(point)[0];
  };
  return {
    problem: {
      ...built,
      boundary: { kinds, values, conductances },
      variation: { ...built.variation, boundary: dataOn },
    },
    exact: {
      pressure: (x, y, z) => valueAt(pressure, x, y, z),
      velocity(x, y, z) {
        for (let i = 0; i < axes.length; i++) vector[axes[i]] = valueAt(velocity[i], x, y, z);
        return vector;
      },
    },
    means: cellAverages(mesh, allIndices(mesh.cellCount), pressure.at, QUADRATURE_ORDER),
  };
}

function openKinds({ mesh, boundary: { kinds } }: Problem): Uint8Array {
  const { count, ofCell } = connectedComponents(mesh);
  const partOf = (k: number): number => ofCell[firstCell(mesh, mesh.boundaryFaces[k])];
  const open = new Uint8Array(count);
  kinds.forEach((kind, k) => kind !== FLUX && (open[partOf(k)] = 1));
  return kinds.map((kind, k) => (open[partOf(k)] ? kind : PRESSURE));
}
