import { tensorSize } from '../../elements/tensor-field.ts';
import { extent, maxAbs } from '../../linalg/vector.ts';
import { faceArea } from '../../mesh/geometry.ts';
import { TRIANGLE } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import { massDefects } from '../../problem/balance.ts';
import type { Diagnostic, FlowFields, NamedField, Problem } from '../../problem/types.ts';

/** An amplification is "small" if it leaves half the digits of a double. */
const SMALL = 1e8;
/** Residuals are drawn on a logarithmic scale, where zero would be blank. */
const LEAST_SHARE = 1e-17;
/** Ahead of a front there is no flow to divide by: this share of the largest stands in. */
const STILL = 1e-6;

export interface Findings {
  readonly diagnostics: readonly Diagnostic[];
  readonly named: readonly NamedField[];
}

export function joinFindings(...parts: Partial<Findings>[]): Findings {
  return {
    diagnostics: parts.flatMap((part) => part.diagnostics ?? []),
    named: parts.flatMap((part) => part.named ?? []),
  };
}

/** 2√3 inradius / longest edge: 1 if equilateral, near 0 if flat. Other shapes have NaN. */
export function triangleQualities(mesh: Mesh): Float64Array {
  return mesh.cellVolumes.map((area, cell) => {
    if (mesh.cells.shapes[cell] !== TRIANGLE) return NaN;
    let perimeter = 0;
    let longest = 0;
    for (let side = mesh.cellStart[cell]; side < mesh.cellStart[cell + 1]; side++) {
      const length = faceArea(mesh, mesh.cellFaces[side]);
      perimeter += length;
      longest = Math.max(longest, length);
    }
    return (4 * Math.sqrt(3) * area) / (perimeter * longest);
  });
}

/**
 * What the data foretell: Propositions 4.3, 4.4 and 4.7 and Table 6 of Hoteit, Erhel, Mosé, Philippe
 * and Ackerer. The estimates are orders of magnitude, and those of condition numbers are lower bounds.
 */
export function forecast({ mesh, permeability, step }: Problem): Findings {
  const sizes = mesh.cellVolumes.map((_, cell) => tensorSize(permeability, cell, mesh.axes));
  let contrast = 1;
  for (let face = 0; face < mesh.faceCount; face++) {
    const ratio =
      sizes[mesh.faceCells[mesh.faceStart[face]]] /
      sizes[mesh.faceCells[mesh.faceStart[face + 1] - 1]];
    contrast = Math.max(contrast, ratio, 1 / ratio);
  }
  const diagnostics: Diagnostic[] = [
    { id: 'contrast', label: 'Contrast between neighbours', value: contrast },
    { id: 'hybridFluxEstimate', label: 'Estimate: hybrid flux', value: contrast ** 2 },
  ];

  /** κ₁ Δt ‖S⁻¹‖: the flow across a cell against that into its storage. */
  let stiffness = Infinity;
  if (step) {
    const across = extent(sizes.map((k, c) => k * mesh.cellVolumes[c] ** (1 - 2 / mesh.dimension)));
    const storage = extent(step.conductances);
    stiffness = across.min / storage.min;
    const schur = Math.max(stiffness, (contrast * (1 + stiffness)) / (1 + contrast * stiffness));
    const indefinite = Math.max(across.max * storage.max, contrast);
    diagnostics.push(
      { id: 'fluxSchurEstimate', label: 'Estimate: flux Schur', value: schur },
      { id: 'indefiniteEstimate', label: 'Estimate: indefinite', value: indefinite },
    );
  }

  const qualities = triangleQualities(mesh);
  const { min: worst } = extent(qualities);
  const named: NamedField[] = [];
  if (worst < Infinity) {
    diagnostics.push({ id: 'quality', label: 'Quality of the worst triangle', value: worst });
    named.push({
      id: 'quality',
      label: 'Triangle quality',
      at: 'cell',
      values: qualities,
      scale: 'log',
    });
  }
  const advice = Math.max(contrast, 1 / worst) ** 2 <= SMALL ? 1 : stiffness ** 2 <= SMALL ? 2 : 3;
  const label = `Advice: ${['hybrid', 'flux Schur', 'indefinite'][advice - 1]} form, by rule`;
  return { diagnostics: [...diagnostics, { id: 'advice', label, value: advice }], named };
}

/**
 * Each cell's mass residual (their equation 4.9), as it is and over the flow through the cell.
 * `outflows` has a flux for each side, if the two cells of a face do not share one.
 */
export function cellResiduals(
  problem: Problem,
  fields: FlowFields,
  outflows?: ArrayLike<number>,
): Findings {
  const { cellStart, cellFaces, faceSign } = problem.mesh;
  const flux = outflows ? new Float64Array(fields.flux.length) : fields.flux;
  const absolute = massDefects(problem, { ...fields, flux });
  const traffic = new Float64Array(absolute.length);
  for (let cell = 0; cell < absolute.length; cell++) {
    for (let side = cellStart[cell]; side < cellStart[cell + 1]; side++) {
      absolute[cell] += outflows?.[side] ?? 0;
      traffic[cell] += Math.abs(outflows?.[side] ?? faceSign[side] * flux[cellFaces[side]]);
    }
    absolute[cell] = Math.abs(absolute[cell]);
  }
  const still = STILL * maxAbs(traffic) || 1;
  const relative = absolute.map((r, c) => Math.max(r / Math.max(traffic[c], still), LEAST_SHARE));
  const cells = { at: 'cell', scale: 'log' } as const;
  return {
    diagnostics: [
      { id: 'cellResidual', label: 'Worst cell residual', value: maxAbs(absolute) },
      { id: 'relativeResidual', label: 'Worst over its own flow', value: maxAbs(relative) },
    ],
    named: [
      { ...cells, id: 'cellResidual', label: 'Cell residual', values: absolute, quantity: 'rate' },
      { ...cells, id: 'relativeResidual', label: 'Relative cell residual', values: relative },
    ],
  };
}
