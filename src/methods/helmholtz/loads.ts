import { InputError } from '../../core/errors.ts';
import { formatPoint } from '../../core/format.ts';
import { locatorOf } from '../../mesh/locate.ts';
import { addBoundaryLoad, addVolumeLoad, type Picking } from '../nodal/loads.ts';
import { parentAt, type Patchwork, type Region } from '../nodal/patchwork.ts';
import { inLayer, type Layers, stretch } from './layers.ts';
import { admittance, type Medium, type PlaneWave, planeWaveAt, reachesLayer } from './medium.ts';

export const BOTH_PARTS: Picking = { taken: [0, 1], of: 2 };

/** (f, v) + ⟨g, v⟩ in each region. A point source on a face goes to one region only. */
export function waveLoads(patchwork: Patchwork, medium: Medium): Float64Array[] {
  const { problem, incident, layers } = medium;
  const { mesh, coefficients, conditions } = problem;
  const loads = patchwork.regions.map((region) => {
    const load = new Float64Array(region.space.size);
    addVolumeLoad(region, coefficients.source, BOTH_PARTS, load);
    addBoundaryLoad(region, conditions, 'absorbing', BOTH_PARTS, load);
    if (incident) addIncoming(region, medium, incident, load);
    if (incident && layers && reachesLayer(region, medium)) {
      addUnstretched(region, medium, incident, layers, load);
    }
    return load;
  });
  const local = new Float64Array(3);
  for (const { at, strength } of problem.pointSources) {
    const cell = locatorOf(mesh).find(at, local);
    if (cell < 0) {
      const place = formatPoint(mesh.axes.map((axis) => at[axis]));
      throw new InputError(`wells: the source at ${place} lies outside the mesh.`);
    }
    const { nodes, values } = patchwork.at(cell, local);
    const load = loads[patchwork.regionOf(cell)];
    nodes.forEach((node, i) => (load[2 * node] += strength * values[i]));
  }
  return loads;
}

/** g = (1/ρ) ∂u/∂n - i β u of the incident wave, on the absorbing faces. */
function addIncoming(region: Region, medium: Medium, wave: PlaneWave, load: Float64Array): void {
  const { space, rims } = region;
  const { mesh, conditions } = medium.problem;
  const [u, g] = [new Float64Array(2), new Float64Array(2)];
  space.forEachRim(
    (rim) => conditions[rims[rim]]?.kind === 'absorbing',
    ({ normal, forEachPoint }) => {
      const outward = wave.wavevector.reduce((sum, k, axis) => sum + k * normal[axis], 0);
      forEachPoint((point) => {
        const rate = outward / wave.density - admittance(medium, parentAt(mesh, region, point));
        planeWaveAt(wave, point.position, u);
        g[0] = -rate * u[1];
        g[1] = rate * u[0];
        space.addLoad(point, g, load);
      });
    },
  );
}

/** What the stretching adds to a(u, v) of the incident wave, so that only scattered waves fade. */
function addUnstretched(
  { space, parents }: Region,
  { omega, speed, density }: Medium,
  wave: PlaneWave,
  layers: Layers,
  load: Float64Array,
): void {
  const { axes, dimension: d } = space.mesh;
  const [u, terms] = [new Float64Array(2), new Float64Array(2 * d + 2)];
  space.forEachPoint(space.degree + d - 1, (point) => {
    const { nodes, position, gradients, weight } = point;
    if (!inLayer(layers, position)) return;
    const cell = parents[space.part];
    planeWaveAt(wave, position, u);
    stretch(layers, position, terms);
    for (let k = 0; k <= d; k++) {
      const real = (terms[2 * k] - 1) * u[0] - terms[2 * k + 1] * u[1];
      const imaginary = (terms[2 * k] - 1) * u[1] + terms[2 * k + 1] * u[0];
      const scale =
        (k ? wave.wavevector[axes[k - 1]] : -((omega / speed[cell]) ** 2)) / density[cell];
      // A derivative brings the factor i.
      terms[2 * k] = scale * (k ? -imaginary : real);
      terms[2 * k + 1] = scale * (k ? real : imaginary);
    }
    space.addLoad(point, terms, load);
    for (let at = 0; at < d * nodes.length; at++) {
      const [node, k] = [nodes[Math.floor(at / d)], 2 * (at % d) + 2];
      load[2 * node] += weight * gradients[at] * terms[k];
      load[2 * node + 1] += weight * gradients[at] * terms[k + 1];
    }
  });
}
