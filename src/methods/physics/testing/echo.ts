import { faceArea, faceCentre } from '../../../mesh/geometry.ts';
import { CellMap } from '../../../mesh/mapping.ts';
import type { CellFunction, Physics } from '../../../problem/physics.ts';

/** Solves nothing: its fields are its coefficients, which shows what a method would be given. */
export const echo: Physics = {
  id: 'echo',
  label: 'Echo',
  description: 'Returns its coefficients.',
  usesPermeability: true,
  usesWells: true,
  coefficients: [
    {
      id: 'ratio',
      label: 'Ratio',
      type: 'scalar',
      default: 0.25,
      range: { above: -1, below: 0.5, whyNotMore: 'At 0.5 it locks.' },
      slider: [0, 0.49],
      brush: 0.4,
    },
    { id: 'spread', label: 'Spread', type: 'tensor', default: 1, range: { above: 0 } },
    { id: 'push', label: 'Push', type: 'vector', default: [1], role: 'load', fromDarcy: true },
    { id: 'tone', label: 'Tone', type: 'complex', default: 0, role: 'load' },
    {
      id: 'pitch',
      label: 'Pitch',
      type: 'scalar',
      default: 2,
      role: 'setting',
      range: { above: 0 },
    },
  ],
  conditions: [
    { id: 'open', label: 'Open', description: 'Nothing.', values: [] },
    {
      id: 'pull',
      label: 'Pull',
      description: 'A vector.',
      values: [{ id: 'pull', label: 'Pull', type: 'vector', default: [0] }],
    },
    {
      id: 'spring',
      label: 'Spring',
      description: 'Two numbers.',
      values: [
        { id: 'stiffness', label: 'Stiffness', type: 'scalar', default: 1, range: { atLeast: 0 } },
        { id: 'rest', label: 'Rest', type: 'complex', default: 0 },
      ],
    },
  ],
  fields: [
    { id: 'shift', label: 'Shift', type: 'vector', role: 'displacement' },
    { id: 'level', label: 'Level', type: 'scalar' },
    { id: 'wave', label: 'Wave', type: 'complex' },
  ],
  totals: [{ id: 'amount', label: 'Amount' }],
  boundaryTotal: { label: 'Pull', type: 'vector' },
  starter: () => ({ left: { spring: true }, right: { pull: [1] } }),
  methods: [
    {
      id: 'copy',
      label: 'Copy',
      description: 'Copies.',
      options: {},
      accepts: () => true,
      async solve({ mesh, coefficients, conditions, settings }) {
        const map = new CellMap(mesh);
        const point = new Float64Array(3);
        const copy = (id: string): CellFunction => ({
          degree: 2,
          sample(cell, local, out) {
            map.moveTo(cell);
            map.position(local[0], local[1], local[2], point);
            out.set(coefficients[id].at(cell, point));
          },
        });
        const boundary = new Float64Array(3 * conditions.length);
        mesh.boundaryFaces.forEach((face, k) => {
          if (conditions[k].kind !== 'pull') return;
          faceCentre(mesh, face, point);
          boundary.set(
            conditions[k].at(point).map((value) => value * faceArea(mesh, face)),
            3 * k,
          );
        });
        const amount = mesh.cellVolumes.reduce(
          (sum, volume, cell) => sum + volume * coefficients.ratio.values[cell],
          0,
        );
        return {
          status: 'converged',
          unknowns: mesh.cellCount,
          residual: 0,
          fields: { shift: copy('push'), level: copy('ratio'), wave: copy('tone') },
          totals: { amount: settings.pitch * amount },
          boundary,
        };
      },
    },
  ],
};
