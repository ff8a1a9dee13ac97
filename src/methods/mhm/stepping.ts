import type { SkeletonOutline, SkeletonValues } from '../../problem/skeleton.ts';
import type {
  AdaptiveStep,
  Diagnostic,
  MethodContext,
  MethodResult,
  NamedField,
  Problem,
} from '../../problem/types.ts';
import { ESTIMATE } from './adaptivity.ts';
import { remembered } from './macro-cells.ts';

/** What any estimator of Darcy's error gives. */
export interface Indicated {
  /** On each macro cell. */
  readonly indicators: Float64Array;
  readonly total: number;
  /** The total over the same norm of the velocity. */
  readonly relative: number;
  /** The terms of the estimate, each over the whole domain. */
  readonly parts: readonly Diagnostic[];
}

/** One solve of an adaptive method. A plan says how far things have been refined. */
export interface Stage<Plan> {
  readonly unknowns: number;
  readonly estimate: Indicated;
  /** The next plan, or why there is none, as a clause. */
  readonly next: Plan | string;
  /** Only the last stage is asked. */
  result(): MethodResult;
}

export interface Strategy<Plan> {
  readonly name: string;
  readonly first: Plan;
  /** `kept` lasts as long as the problem and the options, but for the steps and the goal. */
  solve(plan: Plan, kept: Map<string, unknown>): Promise<Stage<Plan>>;
}

interface Footprint<Plan> extends AdaptiveStep {
  readonly relative: number;
  readonly next: Plan | string;
}

/**
 * Solves, estimates and refines until the steps are used up or the goal is met. The plans are
 * remembered, so one step further, or any number back, costs one solve.
 */
export async function adapt<Plan extends object>(
  problem: Problem,
  { options, memory, pacer }: MethodContext,
  strategy: Strategy<Plan>,
): Promise<MethodResult> {
  const { steps, goal, ...others } = options;
  const { mesh, permeability, sources, variation, links, boundary } = problem;
  const data = [boundary.kinds, boundary.values, boundary.conductances].map(String);
  const { kept, trail } = remembered(
    memory,
    'adaptive steps',
    [
      strategy.name,
      mesh,
      permeability,
      sources,
      variation,
      ...data,
      JSON.stringify([links, others]),
    ],
    () => ({ kept: new Map<string, unknown>(), trail: [] as Footprint<Plan>[] }),
  );

  let plan = strategy.first;
  for (let step = 0; ; step++) {
    await pacer.checkpoint();
    let stage: Stage<Plan> | undefined;
    if (!trail[step]) {
      const { unknowns, estimate, next } = (stage = await strategy.solve(plan, kept));
      trail[step] = { unknowns, estimate: estimate.total, relative: estimate.relative, next };
    }
    const { relative } = trail[step];
    const next = relative <= Number(goal) ? 'the estimate meets the goal' : trail[step].next;
    if (step < Number(steps) && typeof next !== 'string') {
      plan = next;
      continue;
    }
    stage ??= await strategy.solve(plan, kept);
    const result = withEstimate(stage.result(), stage.estimate);
    const early = `Adaptation ended after ${step} ${step === 1 ? 'step' : 'steps'}`;
    return {
      ...result,
      adaptation: trail
        .slice(0, step + 1)
        .map(({ unknowns, estimate }) => ({ unknowns, estimate })),
      notices: [
        ...result.notices,
        ...(step < Number(steps) && typeof next === 'string' ? [`${early}: ${next}.`] : []),
      ],
    };
  }
}

function withEstimate(result: MethodResult, { total, relative, parts }: Indicated): MethodResult {
  return {
    ...result,
    diagnostics: [
      { id: ESTIMATE, label: 'Estimated error', value: total },
      { id: 'relativeEstimate', label: 'Estimate over the velocity', value: relative },
      ...parts,
      ...(result.diagnostics ?? []),
    ],
  };
}

/** The indicator of each cell of the problem's mesh, and the potential at its nodes. */
export function estimateFields(indicators: Float64Array, potential: Float64Array): NamedField[] {
  return [
    { id: ESTIMATE, label: 'Estimated error', at: 'cell', values: indicators },
    {
      id: 'potential',
      label: 'Continuous potential',
      at: 'node',
      values: potential,
      quantity: 'pressure',
    },
  ];
}

/** The indicator of each macro cell, and on each piece the larger of those beside it. */
export function estimateValues(
  { pieceStart, faceCells }: SkeletonOutline,
  { indicators }: Indicated,
): SkeletonValues[] {
  const onPieces = new Float64Array(pieceStart[pieceStart.length - 1]);
  for (let face = 0; face + 1 < pieceStart.length; face++) {
    const [first, second] = faceCells.subarray(2 * face);
    const larger = Math.max(indicators[first], second < 0 ? 0 : indicators[second]);
    onPieces.fill(larger, pieceStart[face], pieceStart[face + 1]);
  }
  return [
    { id: ESTIMATE, label: 'Estimated error', at: 'piece', values: onPieces },
    { id: ESTIMATE, label: 'Estimated error', at: 'macro', values: indicators.slice() },
  ];
}
