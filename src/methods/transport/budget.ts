import { extent, maxAbs } from '../../linalg/vector.ts';
import { faceArea } from '../../mesh/geometry.ts';
import type { PhysicsResult } from '../../problem/physics.ts';
import type { Diagnostic } from '../../problem/types.ts';
import type { Model, State } from './model.ts';

/** A net flow below this share of the largest through a face is round-off. */
const ROUND_OFF = 1e-11;

type Budget = Required<Pick<PhysicsResult, 'totals' | 'boundary' | 'diagnostics'>>;

/** Where the solute goes: what is released equals the outflow, the pumping and the decay. */
export function budgetOf(model: Model, { value, trace, flux }: State): Budget {
  const { mesh, loss, gain, bank, fixed, transfer, supply } = model;
  const faceSums = new Float64Array(mesh.faceCount);
  const defects = new Float64Array(mesh.faceCount);
  const onInterface = new Uint8Array(mesh.faceCount);
  const banks = [1, 2].map(() => ({ area: 0, trace: 0, flux: 0 }));
  let [mass, released, pumped, decayed, worst] = [0, 0, 0, 0, 0];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    mass += mesh.cellVolumes[cell] * value[cell];
    released += gain[cell];
    pumped += model.pumped[cell] * value[cell];
    decayed += (loss[cell] - model.pumped[cell]) * value[cell];
    let defect = loss[cell] * value[cell] - gain[cell];
    for (let side = mesh.cellStart[cell]; side < mesh.cellStart[cell + 1]; side++) {
      const face = mesh.cellFaces[side];
      defect += flux[side];
      faceSums[face] += flux[side];
      defects[face] += flux[side] - transfer[face] * trace[side];
      if (!bank[side]) continue;
      onInterface[face] = 1;
      const own = banks[bank[side] - 1];
      const area = faceArea(mesh, face);
      own.area += area;
      own.trace += area * trace[side];
      own.flux += flux[side];
    }
    worst = Math.max(worst, Math.abs(defect));
  }
  let interfaceFaces = 0;
  for (let face = 0; face < mesh.faceCount; face++) {
    if (Number.isNaN(fixed[face])) worst = Math.max(worst, Math.abs(defects[face] + supply[face]));
    if (!onInterface[face]) continue;
    interfaceFaces++;
    released += supply[face];
  }

  const scale = Math.max(maxAbs(flux), maxAbs(gain)) || 1;
  const tidy = (flow: number): number => (Math.abs(flow) < ROUND_OFF * scale ? 0 : flow);
  const boundary = Float64Array.from(mesh.boundaryFaces, (face) => tidy(faceSums[face]));
  const diagnostics: Diagnostic[] = [
    { id: 'soluteImbalance', label: 'Solute imbalance', value: worst / scale },
  ];
  if (interfaceFaces > 0) {
    diagnostics.push(
      { id: 'interfaceFaces', label: 'Interface faces', value: interfaceFaces },
      ...banks.map((own, k) => ({
        id: `side${k + 1}`,
        label: `Mean concentration, side ${k + 1}`,
        value: own.trace / own.area,
      })),
    );
  }
  const totals = {
    peak: extent(value).max,
    mass,
    released,
    outflow: tidy(boundary.reduce((sum, flow) => sum + flow, 0)),
    ...(model.pumped.some((rate) => rate > 0) && { pumped }),
    decayed,
    ...(interfaceFaces > 0 && { crossing: tidy(banks[0].flux) }),
  };
  return { totals, boundary, diagnostics };
}
