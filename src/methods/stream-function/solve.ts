import { invertDefinite } from '../../linalg/dense.ts';
import type { SplitVector } from '../../linalg/network-system.ts';
import { dot, maxAbs } from '../../linalg/vector.ts';
import type { FlowFields, MethodResult, Problem } from '../../problem/types.ts';
import { listOutlets } from '../dual-graph/arcs.ts';
import type { NetworkSolver } from '../network/solve.ts';
import { BalancedFlow, undriven } from './flow.ts';
import type { Workspace } from './workspace.ts';

/** Rounds of setting the circuits' strengths. Two are enough unless rounding interferes. */
const MAX_ROUNDS = 6;

const ROUNDING_NOTICE =
  'Water is forced through rock so tight that rounding hides the pressure differences elsewhere. ' +
  'The hybridised method does not have this limit.';

/** Finds ψ, and the strengths of the circuits, starting from those in the workspace. */
export class StreamSolve {
  private readonly problem: Problem;
  private readonly workspace: Workspace;
  private readonly solver: NetworkSolver;

  constructor(workspace: Workspace, solver: NetworkSolver) {
    this.problem = workspace.problem;
    this.workspace = workspace;
    this.solver = solver;
  }

  /** For a flow driven by boundary pressures only, with no circuits. */
  byCurlAlone(): Promise<MethodResult> {
    const flow = new BalancedFlow(this.problem, this.workspace, []);
    return this.solveForPsi(flow, flow.load());
  }

  /**
   * Flow along the tree makes a load far larger than the pressures that it stands for, so the
   * residual is measured again against their range. Each round also corrects the circuits.
   */
  async withTreeFlow(tolerance: number): Promise<MethodResult> {
    const { problem, workspace } = this;
    const { circuits } = workspace;
    const { modes, compliance } = await this.solveCircuits();
    const largestFixed = maxAbs(
      Float64Array.from(listOutlets(problem), ({ pressure }) => pressure),
    );

    let lastRange: number | undefined;
    for (let round = 1; ; round++) {
      const flow = new BalancedFlow(
        problem,
        workspace,
        circuits.map(({ strength }) => strength),
      );
      const load = flow.load();
      const result = await this.solveForPsi(flow, load, lastRange);
      if (result.status !== 'converged') return result;

      const range = Math.max(maxAbs(result.pressure), 2 * largestFixed);
      // Round each circuit, too, the drops in pressure must cancel.
      const drops = circuits.length > 0 ? flow.drops(flow.flux(workspace.psi)) : undefined;
      const gaps = Float64Array.from(modes, (mode) => (drops ? dot(mode, drops) : 0));
      if (lastRange !== undefined && lastRange <= 2 * range && maxAbs(gaps) <= tolerance * range) {
        const noise = this.solver.errorFrom(load.map((entry) => Number.EPSILON * Math.abs(entry)));
        const flowScale = maxAbs(workspace.psi.high) + maxAbs(result.flux);
        if (noise <= tolerance * flowScale) return result;
        return { ...result, status: 'stalled', notices: [ROUNDING_NOTICE] };
      }
      if (round === MAX_ROUNDS)
        return { ...result, status: 'stalled', residual: maxAbs(gaps) / range };

      lastRange = range;
      circuits.forEach((circuit, k) => {
        const change = -dot(compliance.subarray(k * gaps.length, (k + 1) * gaps.length), gaps);
        circuit.strength += change;
        workspace.psi.add(circuit.psi.high.map((value) => change * value));
      });
    }
  }

  private async solveForPsi(
    flow: BalancedFlow,
    load: Float64Array,
    pressureRange?: number,
  ): Promise<MethodResult> {
    const { workspace, solver } = this;
    const { psi } = workspace;
    const picture = (iterate: SplitVector): FlowFields => flow.fields((workspace.psi = iterate));
    // Until the circuits have their strengths, an iterate is a picture of another problem.
    const worthDrawing = pressureRange !== undefined || workspace.circuits.length === 0;
    await solver.solve(
      { ...this.workspace.network, load },
      psi,
      worthDrawing ? picture : undefined,
      pressureRange,
    );
    return { ...flow.fields((workspace.psi = psi)), ...solver.outcome };
  }

  /** The flux of each circuit at unit strength, and the inverse of their mutual resistances. */
  private async solveCircuits(): Promise<{ modes: Float64Array[]; compliance: Float64Array }> {
    const { circuits } = this.workspace;
    const count = circuits.length;
    const modes: Float64Array[] = [];
    const compliance = new Float64Array(count * count);
    for (const [k, { psi }] of circuits.entries()) {
      const strengths = circuits.map((_, other) => Number(other === k));
      const flow = new BalancedFlow(undriven(this.problem), this.workspace, strengths);
      await this.solver.solve({ ...this.workspace.network, load: flow.load() }, psi);
      modes.push(flow.flux(psi));
      const drops = flow.drops(modes[k]);
      modes.forEach(
        (mode, l) => (compliance[k * count + l] = compliance[l * count + k] = dot(mode, drops)),
      );
    }
    invertDefinite(compliance, count);
    return { modes, compliance };
  }
}
