import type { Physics, PhysicsMethod } from '../../problem/physics.ts';
import { acceptsMacroCells, WORKERS_OPTION } from '../mhm/options.ts';
import { CONFORMING_OPTIONS, multiscaleOptions } from '../nodal/options.ts';

const multiscale: PhysicsMethod = {
  id: 'mhm',
  label: 'MHM',
  description:
    'A few fluxes on each coarse face, whose basis functions are waves in the true medium.',
  options: {
    ...multiscaleOptions('flux', 2),
    multipliers: {
      kind: 'choice',
      label: 'Multipliers',
      description:
        'From face degree 2, sines and cosines make more directions exact, with as many unknowns.',
      choices: [
        { id: 'polynomial', label: 'Polynomial' },
        { id: 'oscillating', label: 'Oscillating' },
      ],
      default: 'polynomial',
    },
    cure: {
      kind: 'choice',
      label: 'Cure for resonance',
      description: 'Keeps the local problems regular in macro cells wider than half a wavelength.',
      choices: [
        { id: 'none', label: 'None' },
        { id: 'modes', label: 'Low modes made global' },
        { id: 'damping', label: 'Damping' },
        { id: 'robin', label: 'Robin multipliers' },
      ],
      default: 'none',
    },
    damping: {
      kind: 'number',
      label: 'Damping',
      description: 'ε over ω H c / L², in a domain of size L. It weakens the wave too.',
      when: { option: 'cure', among: ['damping'] },
      min: 1e-6,
      max: 100,
      default: 1,
    },
    local: {
      kind: 'choice',
      label: 'Local solver',
      description: 'At face degree 0, a uniform inner box has standing waves as basis functions.',
      when: { option: 'cure', among: ['none'] },
      choices: [
        { id: 'elements', label: 'Finite elements' },
        { id: 'exact', label: 'Closed form where known' },
      ],
      default: 'elements',
    },
    ...WORKERS_OPTION,
  },
  accepts: acceptsMacroCells,
  solve: async (problem, context) =>
    (await import('./solve-multiscale.ts')).solveWaveMultiscale(problem, context),
};

const conforming: PhysicsMethod = {
  id: 'conforming',
  label: 'Conforming elements',
  description: 'A continuous wave, on the scene’s cells or on a coarse grid (MMAM).',
  options: CONFORMING_OPTIONS,
  accepts: acceptsMacroCells,
  solve: async (problem, context) =>
    (await import('./conforming.ts')).solveConforming(problem, context),
};

export const helmholtz: Physics = {
  id: 'helmholtz',
  label: 'Waves',
  description:
    'Sound of one frequency: -ω² u / (ρ c²) - div(grad u / ρ) = f, with ω = 2π × frequency.',
  usesWells: true,
  coefficients: [
    {
      id: 'speed',
      label: 'Wave speed',
      type: 'scalar',
      default: 1,
      range: { above: 0 },
      scale: 'log',
      slider: [0.3, 10],
      brush: 0.6,
    },
    {
      id: 'density',
      label: 'Density',
      type: 'scalar',
      default: 1,
      range: { above: 0, whyNotLess: 'Sound needs a medium with mass.' },
      scale: 'log',
      slider: [1e-3, 1e3],
      brush: 100,
    },
    {
      id: 'frequency',
      label: 'Frequency',
      description: 'Cycles in a unit of time. The wavelength is the speed over it.',
      type: 'scalar',
      role: 'setting',
      default: 1,
      range: { above: 0 },
      scale: 'log',
    },
    {
      id: 'incident',
      label: 'Incident wave',
      description: 'The amplitude of a plane wave that enters through the absorbing boundaries.',
      type: 'scalar',
      role: 'setting',
      default: 0,
      slider: [0, 1],
    },
    {
      id: 'direction',
      label: 'Direction',
      description: 'Of the incident wave, in degrees from the first axis towards the second.',
      type: 'scalar',
      role: 'setting',
      default: 0,
      slider: [0, 360],
    },
    {
      id: 'pml',
      label: 'Matched layer',
      description: 'The thickness of a perfectly matched layer inside the absorbing sides.',
      type: 'scalar',
      role: 'setting',
      default: 0,
      range: { atLeast: 0 },
    },
    { id: 'source', label: 'Source', type: 'complex', role: 'load', default: 0 },
  ],
  conditions: [
    {
      id: 'absorbing',
      label: 'Absorbing',
      description: 'Lets waves out: ∂u/∂n / ρ - i ω u / (ρ c) = g.',
      values: [{ id: 'absorbing', label: 'g', type: 'complex', default: 0 }],
    },
    { id: 'wall', label: 'Rigid wall', description: 'Reflects all: ∂u/∂n = 0.', values: [] },
    {
      id: 'value',
      label: 'Given value',
      description: 'Zero is a free surface, which reflects all with a change of sign.',
      values: [{ id: 'value', label: 'Value', type: 'complex', default: 0 }],
    },
  ],
  fields: [
    { id: 'wave', label: 'Wave', type: 'complex' },
    { id: 'scattered', label: 'Scattered wave', type: 'complex' },
  ],
  totals: [
    { id: 'amplitude', label: 'Largest amplitude' },
    { id: 'mean', label: 'Mean amplitude' },
    { id: 'scattered', label: 'Scattered share' },
  ],
  methods: [multiscale, conforming],
  // Five waves across, or as many as the mesh can show; macro cells then stay under half of one.
  starter({ size, cellSize, cellCount }) {
    const longest = Math.max(...size);
    const wavelength = Math.max(longest / (size.length > 2 ? 2 : 5), 6 * cellSize);
    const boxes = Math.ceil((2.2 * Math.sqrt(size.length) * longest) / wavelength);
    const lean = cellCount > (size.length > 2 ? 1500 : 10_000);
    const degree = size.length > 2 ? 1 : 2;
    // Slow paint makes a macro cell wider than half a wave, so the cure is on from the start.
    const options = { boxes, degree, cure: 'robin', ...(lean && { localDegree: 1 }) };
    return {
      coefficients: { frequency: Number((1 / wavelength).toPrecision(2)), incident: 1 },
      solver: { method: 'mhm', options },
    };
  },
};
