import { faceRule } from '../../elements/face-rule.ts';
import { firstCell, localFace } from '../../mesh/faces.ts';
import { connectedComponents } from '../../problem/components.ts';
import type { Condition, PhysicsProblem } from '../../problem/physics.ts';
import { Simplex } from './simplex.ts';

const TOTAL_ORDER = 6;

/** What a condition fixes: the velocity; the traction σ n; or u·n = 0 with no shear. */
export type Hold = 'velocity' | 'traction' | 'slip';

export function holdOf({ kind }: Condition): Hold {
  if (kind === 'slip') return kind;
  return kind === 'pressure' || kind === 'traction' ? 'traction' : 'velocity';
}

/** The velocity or the traction that a condition gives at points x, y, z: d numbers for each. */
export function givenAt(
  condition: Condition,
  points: Float64Array,
  normal: ArrayLike<number>,
  axes: readonly number[],
): Float64Array {
  const { kind } = condition;
  const d = axes.length;
  const given = new Float64Array((d * points.length) / 3);
  if (kind === 'wall' || kind === 'slip') return given;
  const values = condition.at(points);
  const alongNormal = kind === 'flux' ? 1 : kind === 'pressure' ? -1 : 0;
  for (let q = 0, k = 0; k < given.length; q++) {
    for (let a = 0; a < d; a++) {
      given[k++] = alongNormal ? alongNormal * values[q] * normal[a] : values[3 * q + axes[a]];
    }
  }
  return given;
}

/** One boundary face of a mesh of simplices. It is moved from face to face. */
export class BoundaryFace {
  cell = 0;
  /** Which of its cell's faces it is. */
  local = 0;
  area = 0;
  hold: Hold = 'velocity';
  readonly normal: Float64Array;
  readonly simplex: Simplex;
  private index = 0;
  private readonly problem: PhysicsProblem;

  constructor(problem: PhysicsProblem) {
    this.problem = problem;
    this.simplex = new Simplex(problem.mesh);
    this.normal = new Float64Array(problem.mesh.dimension);
  }

  /** To `mesh.boundaryFaces[index]`. */
  moveTo(index: number): void {
    const { mesh, conditions } = this.problem;
    this.index = index;
    this.cell = firstCell(mesh, mesh.boundaryFaces[index]);
    this.local = localFace(mesh, this.cell, mesh.boundaryFaces[index]);
    this.simplex.moveTo(this.cell);
    this.area = this.simplex.normal(this.local, this.normal);
    this.hold = holdOf(conditions[index]);
  }

  /** What its condition gives at points of the reference cell. */
  given(locals: readonly ArrayLike<number>[]): Float64Array {
    const { mesh, conditions } = this.problem;
    const points = new Float64Array(3 * locals.length);
    locals.forEach((local, q) => this.simplex.position(local, 0, points, 3 * q));
    return givenAt(conditions[this.index], points, this.normal, mesh.axes);
  }

  /** The integral of what its condition gives. */
  total(): Float64Array {
    const { points, weights } = faceRule(this.simplex.shape, this.local, TOTAL_ORDER);
    const given = this.given(points);
    const d = this.normal.length;
    return this.normal.map((_, a) =>
      weights.reduce((sum, weight, q) => sum + this.area * weight * given[d * q + a], 0),
    );
  }
}

/** The parts of the mesh that have no open boundary, where the pressure needs a level. */
export interface Enclosures {
  readonly count: number;
  /** -1 for a cell in an open part. */
  readonly ofCell: Int32Array;
}

export function enclosuresOf({ mesh, conditions }: PhysicsProblem): Enclosures {
  const parts = connectedComponents(mesh);
  const numbers = new Int32Array(parts.count);
  conditions.forEach((condition, k) => {
    if (holdOf(condition) === 'traction')
      numbers[parts.ofCell[firstCell(mesh, mesh.boundaryFaces[k])]] = -1;
  });
  let count = 0;
  for (let part = 0; part < parts.count; part++) if (numbers[part] === 0) numbers[part] = count++;
  return { count, ofCell: parts.ofCell.map((part) => numbers[part]) };
}
