import { piolaVelocity, referenceVelocity } from '../elements/raviart-thomas.ts';
import { CellMap } from '../mesh/mapping.ts';
import type { Mesh } from '../mesh/types.ts';
import type { FlowFields } from './types.ts';

/**
 * A solution at reference points of one cell after another: the method's own polynomials if it has
 * an `interior`, and otherwise a constant pressure and the RT0 velocity.
 */
export class FieldSampler {
  readonly map: CellMap;
  private readonly mesh: Mesh;
  private readonly fields: Pick<FlowFields, 'flux' | 'interior'>;
  private readonly reference = new Float64Array(6);
  private cell = 0;

  constructor(mesh: Mesh, fields: Pick<FlowFields, 'flux' | 'interior'>) {
    this.map = new CellMap(mesh);
    this.mesh = mesh;
    this.fields = fields;
  }

  moveTo(cell: number): void {
    this.cell = cell;
    this.map.moveTo(cell);
    if (!this.fields.interior) referenceVelocity(this.mesh, this.fields.flux, cell, this.reference);
  }

  /** The pressure, less the cell's own. */
  rise(local: ArrayLike<number>): number {
    return this.fields.interior?.rise(this.map, this.cell, local) ?? 0;
  }

  /** Writes x, y, z of the Darcy velocity. */
  velocity(local: ArrayLike<number>, out: Float64Array): void {
    const { interior } = this.fields;
    if (interior) interior.velocity(this.map, this.cell, local, out);
    else piolaVelocity(this.map, this.reference, local[0], local[1], local[2], out);
  }
}
