import { join } from 'node:path';
import { expect, type Page, test } from '@playwright/test';
import { loadInPage, type RemoteModule } from '../bench/gpu-browser.ts';
import type * as Checks from '../src/gpu/testing/solve-checks.ts';
import type { Scene } from '../src/scene/types.ts';

const CHECKS = join(import.meta.dirname, '../src/gpu/testing/solve-checks.ts');
/** A few roundings of f32, whose unit is 6e-8. */
const SINGLE = 1e-6;

// One page for the file: compiling the kernels takes seconds on a software adapter.
let page: Page;
let call: RemoteModule<typeof Checks>;
test.beforeAll(async ({ browser }) => {
  page = await browser.newPage();
  call = await loadInPage(page, CHECKS);
});
test.afterAll(() => page.close());

const lenses = (inside: number, outside = 1) =>
  `sin(21*x)*sin(19*y) > 0.4 && abs(x - 0.5) < 0.4 ? ${inside} : ${outside}`;

function square(permeability: Scene['permeability'], solver: Scene['solver'] = {}, n = 40): Scene {
  return {
    version: 1,
    mesh: { grid: [n, n], size: [1, 1], cell: 'triangle' },
    permeability,
    boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
    solver,
  };
}

type Answer = Awaited<ReturnType<typeof Checks.solve>>;

/** Returns the CPU's own report. */
async function expectRight(answer: Answer, scene: Scene) {
  const cpu = await call('solve', scene, 'cpu');
  expect(answer.status).toBe('converged');
  expect(Math.abs(answer.outflow / cpu.outflow - 1)).toBeLessThan(1e-6);
  expect(Math.max(...answer.pressure.map((p, i) => Math.abs(p - cpu.pressure[i])))).toBeLessThan(
    1e-6,
  );
  expect(answer.massImbalance).toBeLessThan(1e-10);
  return cpu;
}

for (const [tiling, software] of [
  ['hardware', false],
  ['software', true],
] as const) {
  test.describe(`kernels against the CPU, tiled as for ${tiling} @webgpu`, () => {
    test('products, sweeps and transfers, long rows included', async () => {
      const { gaps, longRows, groups } = await call('rowKernelGaps', software);
      expect(longRows).toBe(2);
      expect(groups).toBeGreaterThan(1);
      for (const [name, gap] of Object.entries(gaps)) expect(gap, name).toBeLessThan(SINGLE);
    });

    test('vector updates and reductions', async () => {
      for (const size of [5, 140_001]) {
        const { solution, ...gaps } = await call('vectorKernelGaps', software, size);
        expect(solution, 'kept in two parts').toBeLessThan(1e-13);
        for (const [name, gap] of Object.entries(gaps)) expect(gap, name).toBeLessThan(SINGLE);
      }
    });

    test('a whole V-cycle', async () => {
      const { gap, levels } = await call('cycleGap', software);
      expect(levels).toBeGreaterThan(2);
      expect(gap).toBeLessThan(10 * SINGLE);
    });
  });
}

test.describe('scalar kernels @webgpu', () => {
  test('the step length, and what stops it', async () => {
    expect((await call('scalarsAfter', 'step-length', [[4, 0, 0, 0]])).alpha).toBeCloseTo(1.5, 5);
    expect((await call('scalarsAfter', 'step-length', [[-4, 0, 0, 0]])).state).toBe('stalled');
    expect((await call('scalarsAfter', 'step-length', [['Infinity', 0, 0, 0]])).state).toBe(
      'overflowed',
    );
  });

  test('the history, β, and each way in which a pass ends', async () => {
    const first = [9, 8, 0, 5];
    const second = [4, 1, -2, 3];
    const going = await call('scalarsAfter', 'conclude', [first, second], [2.5, 2.5]);
    expect(going).toMatchObject({ state: 'running', iterations: 1 });
    expect(going.beta).toBeCloseTo((0.5 * 2) / 8, 6);
    expect(going.energy).toBeCloseTo(1, 5);
    expect(going.recorded.slice(0, 4)).toEqual(
      [3, 5, 2, 3].map((value) => expect.closeTo(value, 5)),
    );

    const met = await call('scalarsAfter', 'conclude', [first, second, second], [2.5, 3.5]);
    expect(met).toMatchObject({ state: 'finished', iterations: 1 });
    const spent = await call('scalarsAfter', 'conclude', [first, [1e-14, 1, 0, 3]]);
    expect(spent.state).toBe('finished');
    const stuck = await call('scalarsAfter', 'conclude', Array(7).fill(first));
    expect(stuck).toMatchObject({ state: 'stalled', iterations: 4 });
    expect((await call('scalarsAfter', 'conclude', [[1, 'NaN', 0, 1]])).state).toBe('overflowed');
  });
});

for (const method of ['hybrid', 'stream-function']) {
  test.describe(`${method} @webgpu`, () => {
    const media = {
      'lenses of 1e6': lenses(1e6),
      'barriers of 1e-6': lenses(1e-6),
      'a log-normal medium': { random: { seed: 1, variance: 4, length: 0.05 } },
    };
    for (const [name, permeability] of Object.entries(media)) {
      test(`${name}: at most twice the CPU's iterations, and no CPU finish`, async () => {
        const scene = square(permeability, { method });
        const answer = await call('solve', scene, 'webgpu');
        const cpu = await expectRight(answer, scene);
        expect(answer).toMatchObject({ backend: 'webgpu', gpuIterations: answer.iterations });
        expect(answer.iterations).toBeLessThanOrEqual(2 * cpu.iterations);
        expect(answer.history).toHaveLength(answer.iterations + 1);
      });
    }

    for (const contrast of [1e12, 1e-12]) {
      test(`contrast ${contrast.toExponential()}: right, and any handover is prompt and told`, async () => {
        const scene = square(lenses(contrast), { method });
        const answer = await call('solve', scene, 'webgpu');
        const cpu = await expectRight(answer, scene);
        if (answer.backend === 'webgpu') return;
        expect(answer.notices.join()).toContain('Moved from WebGPU to the CPU: single precision');
        expect(answer.gpuIterations).toBeLessThanOrEqual(3 * cpu.iterations);
      });
    }

    test('the Jacobi preconditioner', async () => {
      const scene = square(lenses(100), { method, options: { preconditioner: 'jacobi' } }, 16);
      const answer = await call('solve', scene, 'webgpu');
      await expectRight(answer, scene);
      expect(answer.backend).toBe('webgpu');
    });

    test('permeabilities far outside the range of f32 only scale the flow', async () => {
      const solveAt = (k: number) =>
        call('solve', square(lenses(100 * k, k), { method }, 16), 'webgpu');
      const plain = await solveAt(1);
      for (const k of [1e-18, 1e-60, 1e60]) {
        const scaled = await solveAt(k);
        expect(scaled).toMatchObject({ status: 'converged', backend: 'webgpu' });
        expect(scaled.outflow / k / plain.outflow).toBeCloseTo(1, 7);
      }
    });

    test('sources in a closed domain', async () => {
      const scene = { ...square(lenses(1e3), { method }, 24), boundary: {}, source: 'x - 0.5' };
      const answer = await call('solve', scene, 'webgpu');
      await expectRight(answer, scene);
      expect(answer.backend).toBe('webgpu');
    });
  });
}

test('flat anisotropic boxes, whose matrix has positive couplings @webgpu', async () => {
  const scene: Scene = {
    ...square({ random: { seed: 2, variance: 4, length: [0.3, 0.3, 0.02] } }),
    mesh: { grid: [12, 12, 8], size: [1, 1, 0.05], cell: 'hexahedron' },
  };
  const answer = await call('solve', scene, 'webgpu');
  const cpu = await expectRight(answer, scene);
  expect(answer.backend).toBe('webgpu');
  expect(answer.iterations).toBeLessThanOrEqual(2 * cpu.iterations);
});

test('hierarchies with no levels, or with an empty one @webgpu', async () => {
  const scene = square(lenses(10), { method: 'hybrid' }, 3);
  const answer = await call('solve', scene, 'webgpu');
  await expectRight(answer, scene);
  expect(answer.backend).toBe('webgpu');
  expect(await call('emptyLevelResidual')).toBeLessThan(SINGLE);
});

test('the iteration limit is kept and reported @webgpu', async () => {
  const answer = await call('solve', square(lenses(100), { maxIterations: 3 }), 'webgpu');
  expect(answer).toMatchObject({ status: 'iteration-limit', iterations: 3, backend: 'webgpu' });
});

test('iterates are handed out on the way @webgpu', async () => {
  const errors = await call('iterateErrors', square(lenses(100), { method: 'hybrid' }, 96));
  expect(errors.at(-1)).toBeGreaterThan(0);
  expect(errors.at(-1)).toBeLessThan(1e-3);
});

test('solves may overlap @webgpu', async () => {
  const scenes = [square(lenses(1e3), {}, 24), square(lenses(1e-3), {}, 24)];
  const answers = await call('solveTogether', scenes);
  for (const [k, answer] of answers.entries()) {
    expect(answer.backend).toBe('webgpu');
    await expectRight(answer, scenes[k]);
  }
});

test('a cancelled solve leaves the device fit for the next @webgpu', async () => {
  const scene = square(lenses(100), { method: 'hybrid' });
  expect(await call('cancelMidway', scene)).toEqual({ thrown: 'CancelledError', sameDevice: true });
  const answer = await call('solve', scene, 'webgpu');
  await expectRight(answer, scene);
  expect(answer.backend).toBe('webgpu');
});

test('levels and buffers are reused, and a matrix edited in place is not @webgpu', async () => {
  const { first, second, edited } = await call('reuse');
  expect(first.uploads).toContain('prolongation');
  expect(second.uploads).not.toContain('prolongation');
  expect(second.uploads.filter((label) => label === 'matrix')).toHaveLength(1);
  expect(edited.buffers).toBe(0);
  for (const { residual } of [first, second, edited]) expect(residual).toBeLessThan(1e-5);
});

test('auto keeps off a software adapter, and off any for a small problem @webgpu', async () => {
  const answer = await call('solve', square(1, {}, 4), 'auto');
  expect(answer).toMatchObject({ backend: 'cpu', gpuIterations: 0, notices: [] });
  expect(answer.backendReason).toMatch(/software adapter|fewer than/);
});

test.describe('failures move the solve to the CPU and name the cause @webgpu', () => {
  const faults: [Checks.Fault, RegExp, number][] = [
    ['small limits', /matrix would take 2 MiB, past the device's limit of 1 MiB/, 120],
    ['lost', /device was lost/, 40],
    ['lost before read-back', /device was lost/, 24],
    ['invalid', /refused a command \(.*1048576/, 24],
    ['out of memory', /ran out of memory/, 24],
  ];
  for (const [fault, cause, n] of faults) {
    test(fault, async () => {
      const scene = square(lenses(100), { method: 'hybrid' }, n);
      const answer = await call('solveWithFault', scene, fault);
      await expectRight(answer, scene);
      expect(answer.backend).toBe('cpu');
      expect(answer.notices.join()).toMatch(cause);
      if (fault === 'lost') expect(answer.gpuIterations).toBeGreaterThan(0);
      expect((await call('solve', square(1, {}, 8), 'webgpu')).backend).toBe('webgpu');
    });
  }

  test('a contrast past the range of f32', async () => {
    const scene = square('x < 0.5 ? 1e-20 : 1e20', { method: 'hybrid' }, 16);
    const answer = await call('solve', scene, 'webgpu');
    expect(answer.status).toBe('converged');
    expect(answer.outflow / 2e-20).toBeCloseTo(1, 6);
    expect(answer.notices.join()).toContain('would overflow single precision');
  });

  test('an overflow on the way', async () => {
    expect(await call('overflowMessage')).toBe('AcceleratorError: single precision overflowed');
  });
});

test('the default limits are enough @webgpu', async () => {
  const { report, largestBinding } = await call('solveWithDefaultLimits', square(lenses(100)));
  expect(largestBinding).toBe(128 * 2 ** 20);
  expect(report).toMatchObject({ status: 'converged', backend: 'webgpu' });
});
