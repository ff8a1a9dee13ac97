import type { Physics, Site, Starter } from '../../problem/physics.ts';
import { condensed, threeField } from './methods.ts';

/**
 * A spill upstream in the scene's own Darcy flow, with enough spreading for its mesh. It is as strong as
 * makes concentrations of about 1, in any units.
 */
function spill({ axes, min, size, cellSize, flow }: Site): Starter {
  const rounded = (value: number): number => Number(value.toPrecision(1));
  const length = Math.max(...size);
  const radius = rounded(Math.max(1.5 * cellSize, length / 40));
  const unit = 10 ** Math.floor(Math.log10(radius / 5));
  const centre = flow?.upstream ?? min.map((low, k) => low + size[k] / 2);
  const offsets = centre.map((at, k) => {
    const place = Number((unit * Math.round(at / unit)).toPrecision(14));
    return `${'xyz'[axes[k]]} ${place < 0 ? '+' : '-'} ${Math.abs(place)}`;
  });
  const strength = rounded(flow?.speed ? flow.speed / radius : 1 / radius ** 2);
  const release = `hypot(${offsets.join(', ')}) < ${radius} ? ${strength} : 0`;
  if (!flow?.speed) {
    return { coefficients: { velocity: 'darcy', release, decay: rounded(25 / length ** 2) } };
  }
  const dispersivity = rounded(cellSize / 4);
  const diffusivity = rounded((flow.speed * dispersivity) / 10);
  // Still water has no steady state without some decay. This takes a hundredth of the plume.
  const still = flow.divided && { decay: rounded(flow.speed / length / 100) };
  return { coefficients: { velocity: 'darcy', release, diffusivity, dispersivity, ...still } };
}

/** Sacco, Mauri and Guidoboni, equations 1, with mechanical dispersion and wells added. */
export const transport: Physics = {
  id: 'transport',
  label: 'Solute transport',
  description: 'A steady plume, carried, spread and decaying: div J + r u = g, J = v u - μ grad u.',
  usesInterfaces: true,
  takesSheets: true,
  quickCells: [15_000, 2000],
  coefficients: [
    {
      id: 'velocity',
      label: 'Velocity',
      description: 'v, which carries the solute.',
      type: 'vector',
      role: 'load',
      default: [0, 0, 0],
      fromDarcy: true,
    },
    {
      id: 'release',
      label: 'Solute source',
      description: 'g, the solute released in a unit of volume and time.',
      type: 'scalar',
      role: 'load',
      default: 0,
      slider: [0, 5],
      brush: 1,
    },
    {
      id: 'diffusivity',
      label: 'Diffusivity',
      description: 'μ, the same in all directions.',
      type: 'scalar',
      default: 1,
      range: {
        above: 0,
        whyNotLess: 'The mixed form divides by it; for nearly pure advection, give a small value.',
      },
      scale: 'log',
      slider: [1e-4, 1e4],
      brush: 100,
    },
    {
      id: 'dispersivity',
      label: 'Dispersivity',
      description: 'A length. Times the speed, it adds to the diffusivity.',
      type: 'scalar',
      default: 0,
      range: { atLeast: 0, whyNotLess: 'Flow through pores cannot unmix a solute.' },
    },
    {
      id: 'decay',
      label: 'Decay rate',
      description: 'r, the share of the solute that reacts away in a unit of time.',
      type: 'scalar',
      default: 0,
      range: { atLeast: 0, whyNotLess: 'A solute that multiplies may have no steady state.' },
      slider: [0, 10],
      brush: 1,
    },
    {
      id: 'zone',
      label: 'Zone',
      description: 'A selective interface lies wherever this number changes from cell to cell.',
      type: 'scalar',
      default: 0,
      slider: [0, 4],
      brush: 1,
    },
    {
      id: 'partition',
      label: 'Partition κ',
      description: 'Between zones: the concentration on the higher zone’s side over the lower’s.',
      type: 'scalar',
      role: 'setting',
      default: 2,
      range: { above: 0, whyNotLess: 'It is a ratio of two concentrations.' },
      scale: 'log',
      slider: [0.1, 10],
    },
    {
      id: 'interfaceSource',
      label: 'Interface σ',
      description: 'Between zones: the solute released on a unit of area; negative absorbs.',
      type: 'scalar',
      role: 'setting',
      default: 0,
      slider: [-2, 2],
    },
    {
      id: 'injected',
      label: 'Injected u',
      description: 'Of the water that the wells and sources of a Darcy flow put in.',
      type: 'scalar',
      role: 'setting',
      default: 0,
    },
  ],
  conditions: [
    {
      id: 'open',
      label: 'Open',
      description: 'Solute crosses only with the water: it leaves freely, and enters as given.',
      values: [{ id: 'open', label: 'Inflow concentration', type: 'scalar', default: 0 }],
    },
    {
      id: 'concentration',
      label: 'Concentration',
      description: 'The concentration is held at a value.',
      values: [{ id: 'concentration', label: 'Concentration', type: 'scalar', default: 1 }],
    },
    {
      id: 'soluteFlux',
      label: 'Solute flux',
      description: 'The whole outward flux J·n, carried and diffusive: negative flows in.',
      values: [{ id: 'soluteFlux', label: 'Outward flux', type: 'scalar', default: 0 }],
    },
    {
      id: 'exchange',
      label: 'Exchange (Robin)',
      description: 'The whole outward flux J·n is α u - β.',
      values: [
        {
          id: 'alpha',
          label: 'Transfer α',
          type: 'scalar',
          default: 1,
          range: { atLeast: 0, whyNotLess: 'More solute inside cannot draw more in.' },
        },
        { id: 'beta', label: 'Supply β', type: 'scalar', default: 0 },
      ],
    },
  ],
  fields: [
    { id: 'concentration', label: 'Concentration', type: 'scalar' },
    { id: 'cellValue', label: 'Concentration by cell', type: 'scalar' },
    { id: 'soluteFlux', label: 'Solute flux', type: 'vector' },
    { id: 'velocity', label: 'Velocity', type: 'vector', role: 'flow' },
    { id: 'peclet', label: 'Cell Péclet number', type: 'scalar' },
    { id: 'diffusion', label: 'Stabilised diffusivity', type: 'tensor' },
  ],
  totals: [
    { id: 'peak', label: 'Peak concentration' },
    { id: 'mass', label: 'Solute held' },
    { id: 'released', label: 'Released' },
    { id: 'outflow', label: 'Net outflow' },
    { id: 'pumped', label: 'Pumped out' },
    { id: 'decayed', label: 'Decayed' },
    { id: 'crossing', label: 'Into interfaces from side 1' },
  ],
  boundaryTotal: { label: 'Solute outflow', type: 'scalar' },
  methods: [condensed, threeField],
  starter: spill,
};
