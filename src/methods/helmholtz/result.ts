import { formatNumber } from '../../core/format.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import type { CellFunction, PhysicsResult } from '../../problem/physics.ts';
import type { NodalSolution } from '../nodal/conforming.ts';
import { evaluateAt, largestValue } from '../nodal/fields.ts';
import type { NodalField } from '../nodal/patchwork.ts';
import { directResult } from '../nodal/result.ts';
import { inLayer } from './layers.ts';
import { type Medium, type PlaneWave, planeWaveAt } from './medium.ts';

/** With fewer nodes to a wavelength, no degree gives even the look of the wave. */
const FEWEST_NODES = 4;

export function waveResult(
  medium: Medium,
  solution: NodalSolution,
): Required<Pick<PhysicsResult, 'notices' | 'diagnostics'>> & PhysicsResult {
  const { incident, problem } = medium;
  const { patchwork } = solution;
  const wave: CellFunction = {
    degree: patchwork.degree,
    sample: (cell, local, out) => evaluateAt(solution, cell, local, out),
  };
  const amplitude = largestValue(solution);
  const nodes = nodesPerWavelength(medium, solution);
  const notices: string[] = [];
  if (nodes < FEWEST_NODES) {
    notices.push(
      `The mesh has as few as ${formatNumber(nodes, 2)} nodes to a wavelength. Refine it, raise the degree or lower the frequency.`,
    );
  }
  if (problem.settings.incident !== 0 && !incident) {
    notices.push('The incident wave enters through absorbing boundaries, and there are none.');
  } else if (amplitude === 0) {
    notices.push('Nothing makes a wave: give an incident wave, a source or a boundary value.');
  }
  return {
    ...directResult(solution),
    fields: { wave, ...(incident && { scattered: scatteredWave(solution, incident) }) },
    totals: { amplitude, ...meanSizes(medium, solution) },
    diagnostics: [
      { id: 'nodesPerWavelength', label: 'Fewest nodes to a wavelength', value: nodes },
    ],
    notices,
  };
}

function scatteredWave(field: NodalField, incident: PlaneWave): CellFunction {
  const { patchwork } = field;
  const coming = new Float64Array(2);
  return {
    degree: patchwork.degree,
    sample(cell, local, out) {
      const [region, point] = [patchwork.regionOf(cell), patchwork.at(cell, local)];
      patchwork.regions[region].space.evaluate(field.values[region], point, out);
      planeWaveAt(incident, point.position, coming);
      for (let part = 0; part < 2; part++) out[part] -= coming[part];
    },
  };
}

/** Root mean squares outside any layers: of the wave, and of its share that is not the incident. */
export function meanSizes(
  { incident, layers }: Medium,
  { patchwork, values }: NodalField,
): Record<string, number> {
  const [u, coming] = [new Float64Array(2), new Float64Array(2)];
  let [volume, whole, rest] = [0, 0, 0];
  patchwork.regions.forEach(({ space }, region) =>
    space.forEachPoint(space.level > 0 ? 2 : space.degree + 2, (point) => {
      if (layers && inLayer(layers, point.position)) return;
      space.evaluate(values[region], point, u);
      if (incident) planeWaveAt(incident, point.position, coming);
      volume += point.weight;
      whole += point.weight * (u[0] ** 2 + u[1] ** 2);
      rest += point.weight * ((u[0] - coming[0]) ** 2 + (u[1] - coming[1]) ** 2);
    }),
  );
  return {
    mean: Math.sqrt(whole / volume),
    ...(incident && { scattered: Math.sqrt(rest / volume) / Math.abs(incident.amplitude) }),
  };
}

function nodesPerWavelength({ omega, speed }: Medium, { patchwork }: NodalField): number {
  let fewest = Infinity;
  for (const { space, parents } of patchwork.regions) {
    const { cellVolumes, cells, dimension } = space.mesh;
    const { partsPerCell: parts, degree } = space;
    cellVolumes.forEach((volume, cell) => {
      let slowness = 0;
      for (let k = 0; k < parts; k++) slowness += 1 / (parts * speed[parents[cell * parts + k]]);
      const width = (volume / SHAPES[cells.shapes[cell]].volume) ** (1 / dimension);
      fewest = Math.min(fewest, (2 * Math.PI * degree) / (omega * slowness * width));
    });
  }
  return fewest;
}
