import { InputError } from '../../core/errors.ts';
import { findRecord } from '../../core/options.ts';
import { lagrange } from '../../elements/lagrange.ts';
import { systemOfBlocks } from '../../linalg/constrained/blocks.ts';
import { type LinearSystem, systemOfNetwork } from '../../linalg/linear-system.ts';
import { systemOfMatrix } from '../../linalg/matrix-system.ts';
import { type NetworkSystem, rightHandSide } from '../../linalg/network-system.ts';
import { findNullSpace } from '../../linalg/singular.ts';
import { standardForm } from '../../problem/standard-form.ts';
import type { Method, Problem } from '../../problem/types.ts';
import { assembleCells, describeSystem } from '../cellwise/system.ts';
import { GalerkinCell } from '../conforming/equations.ts';
import { conforming } from '../conforming/method.ts';
import { assembleMixed } from '../dual-graph/mixed-system.ts';
import { assembleUnreduced, hybridisation } from '../dual-variable/unreduced.ts';
import { hybrid } from '../hybrid/method.ts';
import { hybridOperator } from '../hybrid/operator.ts';
import { assembleHybrid, numberFaces } from '../hybrid/system.ts';
import type { NetworkOperator } from '../network/preconditioning.ts';
import { mixedLoad } from '../saddle-point/iterate.ts';
import { saddlePoint } from '../saddle-point/method.ts';
import { saddlePointMatrix } from '../saddle-point/system.ts';
import { verdictOn } from '../solve-problem.ts';
import { BalancedFlow } from '../stream-function/flow.ts';
import { streamFunction, streamOperator } from '../stream-function/method.ts';
import { prepareWorkspace } from '../stream-function/workspace.ts';
import type { Track, TrackFacts } from './types.ts';

/** The linear system in which a method ends. */
export interface SceneSystem extends Pick<Method, 'id' | 'accepts'> {
  readonly label: string;
  /** `untied` is the standard problem without the links that give a closed part its level. */
  assemble(standard: Problem, untied: Problem): Pick<Track, 'system' | 'load'>;
}

export const SCENE_SYSTEMS: readonly SceneSystem[] = [
  {
    id: hybrid.id,
    label: 'Hybridised RT0',
    accepts: (problem) => verdictOn(hybrid, problem),
    assemble(_, problem) {
      const numbering = numberFaces(problem);
      const assembled = assembleHybrid(problem, numbering);
      return maybeSingular(hybridOperator(problem, numbering, assembled), assembled);
    },
  },
  {
    id: streamFunction.id,
    label: 'Stream function',
    accepts: (problem) => verdictOn(streamFunction, problem),
    assemble(problem) {
      const workspace = prepareWorkspace(problem);
      const operator = streamOperator(workspace);
      const strengths = workspace.circuits.map(() => 1);
      const load = new BalancedFlow(problem, workspace, strengths).load();
      return { system: systemOfNetwork(operator.matrix, operator), load };
    },
  },
  {
    id: saddlePoint.id,
    label: 'Saddle point',
    accepts: (problem) => verdictOn(saddlePoint, problem),
    assemble(problem) {
      const mixed = assembleMixed(problem);
      return { system: systemOfMatrix(saddlePointMatrix(mixed)), load: mixedLoad(mixed) };
    },
  },
  {
    id: 'mixed-hybrid',
    label: 'Mixed-hybrid, unreduced',
    accepts: (problem) => verdictOn(saddlePoint, problem),
    assemble(problem) {
      const mixed = assembleMixed(problem);
      const load = hybridisation(mixed).reduce(mixedLoad(mixed));
      return { system: systemOfBlocks(assembleUnreduced(problem)), load };
    },
  },
  ...[1, 2].map((degree): SceneSystem => ({
    id: `conforming-${degree}`,
    label: `Conforming, degree ${degree}`,
    accepts: (problem) => verdictOn(conforming, problem),
    assemble(_, problem) {
      const system = assembleCells(problem, new GalerkinCell(problem, lagrange(degree)));
      return maybeSingular({ ...describeSystem(problem, system), matrix: system.matrix }, system);
    },
  })),
];

function maybeSingular(
  operator: NetworkOperator,
  assembled: NetworkSystem,
): Pick<Track, 'system' | 'load'> {
  const nullSpace = findNullSpace(operator.matrix);
  // The coarse space of a singular system would be singular too.
  const structure = nullSpace ? { ...operator, nullSpace, coarseSpace: undefined } : operator;
  return { system: systemOfNetwork(operator.matrix, structure), load: rightHandSide(assembled) };
}

export function trackOfProblem(original: Problem, id = SCENE_SYSTEMS[0].id): Track {
  const record = findRecord(SCENE_SYSTEMS, id, 'system');
  const { problem } = standardForm(original);
  const verdict = record.accepts(problem);
  if (verdict !== true) throw new InputError(`this scene has no "${id}" system: ${verdict}.`);
  const untied = { ...problem, links: problem.links.slice(0, original.links.length) };
  return { title: record.label, ...record.assemble(problem, untied), notices: [] };
}

export function factsOf({ title, system, notices }: Track): TrackFacts {
  const { size, network } = system;
  const entries = network ? network.couplings.rowStart[size] + size : system.matrix.rowStart[size];
  return { title, unknowns: size, entries, kind: describeKind(system), notices };
}

function describeKind({ kind, nullSpace, blocks }: LinearSystem): string {
  if (kind === 'general') return 'not symmetric';
  if (kind === 'indefinite') return blocks ? 'a symmetric saddle point' : 'symmetric, not definite';
  return nullSpace ? 'symmetric and singular' : 'symmetric, with a positive diagonal';
}
