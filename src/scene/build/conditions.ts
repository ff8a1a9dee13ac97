import { InputError } from '../../core/errors.ts';
import { formatNumber, formatPoint } from '../../core/format.ts';
import type { PointFunction } from '../../expression/evaluate.ts';
import { cellAverages } from '../../mesh/averages.ts';
import { faceNodes } from '../../mesh/faces.ts';
import { faceArea, faceCentre } from '../../mesh/geometry.ts';
import { POINT, QUADRILATERAL, SEGMENT, TRIANGLE } from '../../mesh/shapes.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { Mesh, MeshSource } from '../../mesh/types.ts';
import { type BoundaryData, FLUX, PRESSURE, ROBIN } from '../../problem/types.ts';
import type { BoundaryCondition, Formula, PlanePoint } from '../types.ts';
import { checkFinite, type Formulas } from './formulas.ts';

const FACE_SHAPES = [POINT, SEGMENT, TRIANGLE, QUADRILATERAL];
const FLUX_QUADRATURE_ORDER = 3;

export function faceCentres(mesh: Mesh, faces: Int32Array): Float64Array {
  const centres = new Float64Array(3 * faces.length);
  const centre = new Float64Array(3);
  faces.forEach((face, k) => {
    faceCentre(mesh, face, centre);
    centres.set(centre, 3 * k);
  });
  return centres;
}

export function describeFace(mesh: Mesh, face: number): string {
  const centre = faceCentres(mesh, Int32Array.of(face));
  return `the face at ${formatPoint(mesh.axes.map((axis) => centre[axis]))}`;
}

/** One condition on each of `faces`: pressures at their centres, fluxes integrated over them. */
export function evaluateCondition(
  condition: BoundaryCondition,
  mesh: Mesh,
  faces: Int32Array,
  formulas: Formulas,
  place: string,
): BoundaryData {
  const centres = faceCentres(mesh, faces);
  const on = (k: number): string => `on ${describeFace(mesh, faces[k])}`;
  const atCentres = (formula: Formula, key: string): Float64Array =>
    checkFinite(formulas.compile(formula, key).at(centres), key, on);
  const integrated = (formula: Formula, key: string): Float64Array => {
    const { constant, at } = formulas.compile(formula, key);
    const means =
      constant !== undefined || mesh.dimension === 1
        ? at(centres)
        : cellAverages(
            facesAsCells(mesh, faces),
            allIndices(faces.length),
            at,
            FLUX_QUADRATURE_ORDER,
          );
    const totals = means.map((mean, k) => mean * faceArea(mesh, faces[k]));
    return checkFinite(totals, key, on);
  };

  const kinds = new Uint8Array(faces.length);
  const none = new Float64Array(faces.length);
  if ('flux' in condition) {
    const values = integrated(condition.flux, `${place}.flux`);
    return { kinds: kinds.fill(FLUX), values, conductances: none };
  }
  if ('pressure' in condition) {
    const { pressure } = condition;
    const values =
      typeof pressure === 'object'
        ? followProfile(pressure.profile, centres, mesh.axes[0], `${place}.pressure.profile`)
        : atCentres(pressure, `${place}.pressure`);
    return { kinds: kinds.fill(PRESSURE), values, conductances: none };
  }
  const conductances = integrated(condition.robin.conductance, `${place}.robin.conductance`);
  const negative = conductances.findIndex((value) => value < 0);
  if (negative >= 0) {
    throw new InputError(`${place}.robin.conductance: the value is negative ${on(negative)}.`);
  }
  const outside = atCentres(condition.robin.pressure, `${place}.robin.pressure`);
  return {
    kinds: kinds.map((_, k) => (conductances[k] > 0 ? ROBIN : FLUX)),
    values: outside.map((value, k) => (conductances[k] > 0 ? value : 0)),
    conductances,
  };
}

/** The condition's pressure or flux density as a function of position, unless it is uniform. */
export function conditionFunction(
  condition: BoundaryCondition,
  mesh: Mesh,
  formulas: Formulas,
  place: string,
): PointFunction['at'] | undefined {
  const given =
    'flux' in condition
      ? condition.flux
      : 'pressure' in condition
        ? condition.pressure
        : condition.robin.pressure;
  if (typeof given === 'object') {
    return (points) => followProfile(given.profile, points, mesh.axes[0], place);
  }
  const { constant, at } = formulas.compile(given, place);
  return constant === undefined ? at : undefined;
}

export function facesAsCells(mesh: Mesh, faces: Int32Array): MeshSource {
  const shapes = new Uint8Array(faces.length);
  const nodeStart = new Int32Array(faces.length + 1);
  const nodes = new Int32Array(4 * faces.length);
  const corners = new Int32Array(4);
  faces.forEach((face, k) => {
    const count = faceNodes(mesh, face, corners);
    shapes[k] = FACE_SHAPES[count - 1];
    nodes.set(corners, nodeStart[k]);
    nodeStart[k + 1] = nodeStart[k] + count;
  });
  return { coordinates: mesh.coordinates, cells: { shapes, nodeStart, nodes } };
}

/** Linear between the profile's points, and level beyond its ends. */
function followProfile(
  points: readonly PlanePoint[],
  centres: Float64Array,
  axis: number,
  place: string,
): Float64Array {
  const profile = points.toSorted((a, b) => a[0] - b[0]);
  const twice = profile.find(([x, p], k) => x === profile[k - 1]?.[0] && p !== profile[k - 1][1]);
  if (twice) throw new InputError(`${place}: has two pressures at ${formatNumber(twice[0])}.`);
  return new Float64Array(centres.length / 3).map((_, k) => {
    const x = centres[3 * k + axis];
    const next = profile.findIndex((point) => point[0] > x);
    if (next <= 0) return profile[next === 0 ? 0 : profile.length - 1][1];
    const [[x0, p0], [x1, p1]] = [profile[next - 1], profile[next]];
    return p0 + ((p1 - p0) * (x - x0)) / (x1 - x0);
  });
}
