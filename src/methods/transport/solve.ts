import type { PhysicsProblem, PhysicsResult } from '../../problem/physics.ts';
import type { MethodContext } from '../../problem/types.ts';
import { budgetOf } from './budget.ts';
import { condensed } from './condensed.ts';
import { fieldsOf } from './fields.ts';
import { solveByGmres, solveDirectly } from './linear.ts';
import { modelOf } from './model.ts';
import { judgeOscillations } from './oscillations.ts';
import type { Stabilising } from './stabilisation.ts';
import { threeField } from './three-field.ts';

const FORMS = { condensed, threeField };

export async function solveTransport(
  formId: keyof typeof FORMS,
  problem: PhysicsProblem,
  context: MethodContext,
): Promise<PhysicsResult> {
  const { stabilisation, peclet, linearSolver } = context.options;
  const how = { stabilisation, peclet } as Stabilising;
  const model = modelOf(problem, how);
  const form = await FORMS[formId](model, context.pacer);
  context.onProgress({ stage: 'preconditioning' });
  const solve = linearSolver === 'gmres' ? solveByGmres : solveDirectly;
  const { x, ...outcome } = await solve(form, context);
  const state = form.recover(x);
  const budget = budgetOf(model, state);
  const { diagnostics, notices } = judgeOscillations(model, state, how);
  return {
    ...outcome,
    ...budget,
    unknowns: x.length,
    fields: fieldsOf(model, state),
    diagnostics: [...diagnostics, ...budget.diagnostics],
    notices: outcome.status === 'converged' ? notices : [],
  };
}
