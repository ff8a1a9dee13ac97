import { REFERENCE_CENTROIDS } from '../../mesh/geometry.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import type { PhysicsFields, PhysicsProblem } from '../../problem/physics.ts';

export interface ExactTransport {
  value(point: Float64Array): number;
  /** x, y, z of J. */
  flux(point: Float64Array): ArrayLike<number>;
}

/** The norms of Sacco, Mauri and Guidoboni, section 8. All are in L2 but the two maxima. */
export interface TransportErrors {
  /** u - u_h, u - u* and P₀u - u_h. */
  readonly value: number;
  readonly reconstruction: number;
  readonly projection: number;
  /** The largest error at a centroid. */
  readonly valueAtCentres: number;
  readonly fluxAtCentres: number;
  readonly flux: number;
  /** In H(div). */
  readonly graph: number;
}

/** Both divergences come from the balance div J = g - r u, so there must be no wells. */
export function transportErrors(
  { mesh, coefficients: { decay, release } }: PhysicsProblem,
  { fields }: PhysicsFields,
  exact: ExactTransport,
  order = 3,
): TransportErrors {
  const map = new CellMap(mesh);
  const [local, point, out] = [0, 1, 2].map(() => new Float64Array(3));
  function scalar(id: string, cell: number): number {
    fields[id].sample(cell, local, out);
    return out[0];
  }
  function fluxError(cell: number): number {
    fields.soluteFlux.sample(cell, local, out);
    const expected = exact.flux(point);
    return Math.hypot(out[0] - expected[0], out[1] - expected[1], out[2] - expected[2]);
  }
  let [value, reconstruction, projection, flux, divergence] = [0, 0, 0, 0, 0];
  let [valueAtCentres, fluxAtCentres] = [0, 0];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    map.moveTo(cell);
    local.set(REFERENCE_CENTROIDS[map.shape]);
    map.position(local[0], local[1], local[2], point);
    const own = scalar('cellValue', cell);
    valueAtCentres = Math.max(valueAtCentres, Math.abs(exact.value(point) - own));
    fluxAtCentres = Math.max(fluxAtCentres, fluxError(cell));
    const production = release.values[cell] - decay.values[cell] * own;
    const rule = quadratureRule(map.shape, order);
    let total = 0;
    for (let q = 0; q < rule.length; q += 4) {
      for (let i = 0; i < 3; i++) local[i] = rule[q + i];
      const weight = rule[q + 3] * map.differentiate(local[0], local[1], local[2]);
      map.position(local[0], local[1], local[2], point);
      const u = exact.value(point);
      const g = release.varies ? release.at(cell, point)[0] : release.values[cell];
      const r = decay.varies ? decay.at(cell, point)[0] : decay.values[cell];
      total += weight * (u - own);
      value += weight * (u - own) ** 2;
      reconstruction += weight * (u - scalar('concentration', cell)) ** 2;
      flux += weight * fluxError(cell) ** 2;
      divergence += weight * (g - r * u - production) ** 2;
    }
    projection += total ** 2 / mesh.cellVolumes[cell];
  }
  return {
    value: Math.sqrt(value),
    reconstruction: Math.sqrt(reconstruction),
    projection: Math.sqrt(projection),
    valueAtCentres,
    fluxAtCentres,
    flux: Math.sqrt(flux),
    graph: Math.sqrt(flux + divergence),
  };
}
