import { expect, test } from 'vitest';
import { equalFluxSeeds } from '../../analysis/streamlines/seeds.ts';
import { Tracer } from '../../analysis/streamlines/tracer.ts';
import { flowOn } from '../../analysis/testing/flows.ts';
import { unitMesh } from '../../problem/testing/build-problem.ts';
import { moveOnCpu, releaseParticles, TRAIL_POINTS } from './particles.ts';
import { unitBoxOf } from './unit-box.ts';

test('particles fill two beds evenly, and move at the speed of each', async () => {
  const mesh = unitMesh('triangle', 4);
  const flow = await flowOn(mesh, { permeability: (_, y) => (y < 0.5 ? 4 : 1) });
  const tracer = new Tracer(flow);
  const lines = equalFluxSeeds(flow, 50).map((seed) => tracer.trace(seed));
  const swarm = releaseParticles(lines, unitBoxOf(mesh.bounds), 800);
  const mover = moveOnCpu(swarm);
  const heads = async (seconds: number) => {
    const trails = await mover.advance(seconds);
    return Array.from(swarm.ages, (_, k) => trails.slice(3 * TRAIL_POINTS * k).slice(0, 2));
  };
  const [before, after] = [await heads(0), await heads(0.5)];
  expect(before.filter(([, y]) => y < 0)).toHaveLength(400);
  expect(before).toHaveLength(800);
  before.forEach(([x, y], k) => {
    if (x < 0.4) expect(after[k][0] - x).toBeCloseTo((y < 0 ? 4 : 1) * 0.5 * swarm.timeScale, 5);
    expect(after[k][1]).toBeCloseTo(y, 6);
  });
  expect((await heads(1000)).every(([x]) => Math.abs(x) <= 0.5)).toBe(true);
});
