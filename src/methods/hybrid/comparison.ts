import { resolveOptions } from '../../core/options.ts';
import { extent, maxAbs } from '../../linalg/vector.ts';
import { totalFlows } from '../../problem/balance.ts';
import type {
  Diagnostic,
  FlowFields,
  MethodContext,
  NamedField,
  Problem,
} from '../../problem/types.ts';
import { hybrid } from './method.ts';

export interface Comparison {
  /** The largest difference in pressure, over RT0's range. */
  readonly pressureGap: number;
  readonly flowRatio: number;
  readonly field: NamedField;
  readonly diagnostics: readonly Diagnostic[];
}

/** Measures another method's answer against RT0 on the same problem. */
export async function compareWithHybrid(
  problem: Problem,
  result: FlowFields,
  context: MethodContext,
): Promise<Comparison> {
  const reference = await hybrid.solve(problem, {
    ...context,
    options: resolveOptions(hybrid.options, { preconditioner: 'direct' }),
    onProgress() {},
    wantsIterate: () => false,
  });
  const gaps = result.pressure.map((value, cell) => value - reference.pressure[cell]);
  const { min, max } = extent(reference.pressure);
  const pressureGap = maxAbs(gaps) / (max - min || 1);
  const [inflow, ownInflow] = [result, reference].map(
    (fields) => totalFlows(problem, fields).inflow,
  );
  const flowRatio = ownInflow > 0 ? inflow / ownInflow : 1;
  return {
    pressureGap,
    flowRatio,
    field: { id: 'pressureGap', label: 'Pressure less that of RT0', at: 'cell', values: gaps },
    diagnostics: [
      { id: 'flowRatio', label: 'Flow over that of RT0', value: flowRatio },
      { id: 'pressureGap', label: 'Pressure gap to RT0', value: pressureGap },
    ],
  };
}
