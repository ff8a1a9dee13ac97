import type { Family } from '../../../elements/family.ts';
import { enrichedRaviartThomas } from '../../../elements/hdiv.ts';
import { lagrange, type NodalElement } from '../../../elements/lagrange.ts';
import type { Terminals } from '../../../elements/terminals.ts';
import type { Problem } from '../../../problem/types.ts';
import type { CellEquations } from '../../cellwise/system.ts';
import { GalerkinCell } from '../../conforming/equations.ts';
import { MixedCell } from '../../higher-order/equations.ts';

/**
 * The element of the local problems, as plain data: continuous pressures of some degree, or a
 * hybridised H(div) element with normal traces of `traceDegree` and pressures of `degree`.
 */
export type ElementSpec =
  | { readonly kind: 'primal'; readonly degree: number }
  | { readonly kind: 'mixed'; readonly degree: number; readonly traceDegree: number };

export const RT0: ElementSpec = { kind: 'mixed', degree: 0, traceDegree: 0 };

export function terminalsOf(element: ElementSpec): Family<Terminals> {
  return element.kind === 'primal'
    ? lagrange(element.degree)
    : enrichedRaviartThomas(element.traceDegree, element.degree);
}

/** The functions that the source is integrated against. */
export function pressuresOf(element: ElementSpec): Family<NodalElement> {
  if (element.kind === 'primal') return lagrange(element.degree);
  const family = enrichedRaviartThomas(element.traceDegree, element.degree);
  return (shape) => family(shape).pressure;
}

export function equationsOf(problem: Problem, element: ElementSpec): CellEquations {
  return element.kind === 'primal'
    ? new GalerkinCell(problem, lagrange(element.degree))
    : new MixedCell(problem, enrichedRaviartThomas(element.traceDegree, element.degree));
}
