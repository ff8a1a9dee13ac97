import { enrichedRaviartThomas } from '../../../elements/hdiv.ts';
import { piola } from '../../../elements/raviart-thomas.ts';
import { productRule } from '../../../elements/tables.ts';
import { dofMap } from '../../../elements/terminals.ts';
import { SparseBuilder } from '../../../linalg/sparse.ts';
import { CellMap } from '../../../mesh/mapping.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { largestOver } from '../../../elements/family.ts';
import type { MixedPolynomials } from '../../higher-order/interior.ts';
import { projectOnFace } from '../engine/bases.ts';
import { dot3 } from '../engine/chart.ts';
import { combine, condense } from '../engine/condense.ts';
import { addTraceCoupling } from '../engine/coupling.ts';
import type { Skeleton } from '../engine/types.ts';
import { ConstrainedMixedSystem } from './mixed-system.ts';
import type { MixedSpec } from './spaces.ts';

/** Gauss points beyond those that polynomials need, since the field is none. */
const EXTRA_POINTS = 4;

export interface VectorField {
  value(x: Float64Array): ArrayLike<number>;
  divergence(x: Float64Array): number;
}

/**
 * The projection π on the velocities of MHM-H(div) for which div π q is the L² projection of div q.
 * On the skeleton π q has the moments of q·n; in each macro cell it then has the moments of div q,
 * and is otherwise as near to q as can be. Duran, Devloo, Gomes and Valentin, (43) to (45).
 * Every face needs multipliers, and the local meshes are the micro cells.
 */
export function commutingProjection(
  { partition, bases, local }: Skeleton,
  { traceDegree, degree }: MixedSpec,
  field: VectorField,
): MixedPolynomials {
  const family = enrichedRaviartThomas(traceDegree, degree);
  const { shapes } = partition.mesh.cells;
  const velocityWidth = largestOver(shapes, (shape) => family(shape).count);
  const velocities = new Float64Array(velocityWidth * shapes.length);
  const multipliers = partition.faces.flatMap((face, index) => {
    const basis = bases[index];
    if (!basis) throw new Error('The projection needs multipliers on every face.');
    const moments = projectOnFace(
      partition,
      face,
      basis,
      degree + EXTRA_POINTS + 2,
      (point, out) => {
        out[0] = dot3(field.value(point.position), point.normal);
      },
    );
    return [...moments];
  });

  partition.cells.forEach(({ members }, macro) => {
    const { sub, traces, multipliers: own } = local(macro);
    const { mesh } = sub;
    const rim = new SparseBuilder(dofMap(mesh, family).size, traces.count);
    addTraceCoupling(mesh, family, traces, rim.add.bind(rim));
    const unit = { components: 1, values: new Float64Array(mesh.cellCount).fill(1) } as const;
    const system = new ConstrainedMixedSystem(mesh, unit, family, rim.build());
    const even = new Float64Array(velocityWidth).fill(1);
    const condensed = condense({
      matrix: system.matrix.build(),
      kind: 'indefinite',
      coupling: system.coupling.build(),
      load: momentsOf(field, mesh, system),
      kernel: system.constants(mesh.cellVolumes, () => even),
    });
    const given = Float64Array.from(own, (i) => multipliers[i]);
    const variables = new Float64Array(system.size + given.length);
    variables.set(combine(condensed, given));
    variables.set(given, system.size);
    members.forEach((cell, k) =>
      system.velocities(k, variables, velocities.subarray(velocityWidth * cell)),
    );
  });
  const pressureWidth = largestOver(shapes, (shape) => family(shape).pressure.basis.count);
  const pressures = new Float64Array(pressureWidth * shapes.length);
  return { family, velocityWidth, pressureWidth, velocities, pressures };
}

/** -(q, v) for each inner velocity function, and (div q, w) for each pressure function. */
function momentsOf(field: VectorField, mesh: Mesh, system: ConstrainedMixedSystem): Float64Array {
  const load = new Float64Array(system.size);
  const map = new CellMap(mesh);
  const position = new Float64Array(3);
  system.cells.forEach(({ element, terms, firstPressure }, cell) => {
    map.moveTo(cell);
    const rule = productRule(map.shape, element.pressure.degree + EXTRA_POINTS);
    const values = new Float64Array(element.velocity.count);
    for (let q = 0; q < rule.length; q += 4) {
      const point = rule.subarray(q, q + 3);
      const ratio = map.differentiate(point[0], point[1], point[2]);
      const weight = rule[q + 3] * ratio;
      map.position(point[0], point[1], point[2], position);
      const target = field.value(position);
      element.velocity.evaluate(point, values);
      terms.forEach((list, i) => {
        const vector = values.subarray(3 * i, 3 * i + 3);
        piola(map, ratio, vector);
        for (const [row, sign] of list) {
          if (row < system.size) load[row] -= sign * weight * dot3(vector, target);
        }
      });
      const divergence = field.divergence(position);
      element.pressure.basis.evaluate(point, values);
      for (let a = 0; a < element.pressure.basis.count; a++) {
        load[firstPressure + a] += weight * divergence * values[a];
      }
    }
  });
  return load;
}
