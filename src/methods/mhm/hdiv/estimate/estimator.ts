import { lagrange } from '../../../../elements/lagrange.ts';
import { norm } from '../../../../linalg/vector.ts';
import { SourceLoad } from '../../../cellwise/loads.ts';
import type { Indicated } from '../../stepping.ts';
import type { Layout, MixedFields } from '../types.ts';
import { boundaryErrors, groupScales, sourceErrors, type SourceWeight } from './data-errors.ts';
import { Misfit } from './misfit.ts';
import { PotentialReconstruction } from './potential.ts';

/** A bound on the velocity's error in the norm weighted by K⁻¹. A macro cell's indicator is the root of η_P² + (η_R + η_N)². */
export interface Estimate extends Indicated {
  /** η_P = ‖σ + K grad s‖, with the misfit of s at wells and on Robin faces. */
  readonly darcy: Float64Array;
  /** η_R and η_N: what the spaces miss of the source, and of a given flux. */
  readonly source: Float64Array;
  readonly flux: Float64Array;
  /** s at the mesh's nodes. */
  readonly potential: Float64Array;
}

/**
 * Batistela, A posteriori error estimation for the multiscale hybrid-mixed finite element method,
 * Theorem 3, without the term for the given pressure, which cannot be computed. The function that
 * is returned estimates any solution on this layout.
 */
export function errorEstimator(
  layout: Layout,
  interiorDegree: number,
  sourceWeight: SourceWeight,
): (fields: MixedFields) => Estimate {
  const { problem, macroOf, macroCount } = layout;
  const { mesh, links } = problem;
  const { wellOf = [...links.keys()] } = layout;
  const conductances = new Float64Array(links.length);
  links.forEach(({ conductance }, k) => (conductances[wellOf[k]] += conductance));
  const family = lagrange(Math.max(1, interiorDegree));
  const reconstruction = new PotentialReconstruction(layout, family);
  const { space } = reconstruction;
  const micro = groupScales(problem);
  const { diameters, permeabilities } =
    sourceWeight === 'macro' ? groupScales(problem, macroOf) : micro;
  const poincare = diameters.map((diameter, cell) =>
    sourceWeight === 'none' ? 1 : (diameter / Math.PI) ** 2 / permeabilities[cell],
  );
  function byMacro(squares: Float64Array): Float64Array {
    const sums = new Float64Array(macroCount);
    squares.forEach((square, cell) => (sums[macroOf[cell]] += square));
    return sums.map(Math.sqrt);
  }

  return (fields) => {
    const potential = reconstruction.reconstruct(fields);
    const onCell = (cell: number): Float64Array =>
      Float64Array.from(
        space.dofs.subarray(space.cellStart[cell], space.cellStart[cell + 1]),
        (dof) => potential[dof],
      );
    const boundary = boundaryErrors(
      layout,
      fields,
      (cell, local) => family(mesh.cells.shapes[cell]).basis.sum(onCell(cell), 0, local),
      micro,
    );
    const misfit = new Misfit(problem, fields, family, space, potential);
    const energies = boundary.robin.map((robin, cell) => robin + misfit.energy(cell));
    const averages = new SourceLoad(problem, family);
    const gaps = new Float64Array(links.length);
    links.forEach(({ cell, conductance, pressure }, k) => {
      averages.compute(cell);
      const mean = onCell(cell).reduce((sum, value, i) => sum + averages.means[i] * value, 0);
      gaps[wellOf[k]] += fields.linkOutflow[k] - conductance * (mean - pressure);
    });
    links.forEach(({ cell, conductance }, k) => {
      energies[cell] += conductance * (gaps[wellOf[k]] / conductances[wellOf[k]]) ** 2;
    });

    const darcy = byMacro(energies);
    const source = byMacro(sourceErrors(problem, fields).map((sum, cell) => poincare[cell] * sum));
    const flux = byMacro(boundary.flux.map((term) => term * term));
    const indicators = darcy.map((term, macro) => Math.hypot(term, source[macro] + flux[macro]));
    const total = norm(indicators);
    return {
      darcy,
      source,
      flux,
      parts: [
        { id: 'darcyTerm', label: 'Its part from Darcy’s law', value: norm(darcy) },
        { id: 'sourceTerm', label: 'Its part from the source', value: norm(source) },
        { id: 'fluxTerm', label: 'Its part from given fluxes', value: norm(flux) },
      ],
      indicators,
      total,
      relative: total && total / Math.sqrt(misfit.velocityEnergy),
      potential: potential.slice(0, mesh.nodeCount),
    };
  };
}
