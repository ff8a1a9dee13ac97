import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => vi.unstubAllGlobals());

/** A fresh module, which has not yet looked at the adapter. */
async function choose(requested: 'auto' | 'cpu' | 'webgpu', cells: number) {
  vi.resetModules();
  return (await import('./backend.ts')).chooseBackend(requested, cells);
}

function offer(info: object | null) {
  const requestDevice = vi.fn(() => Promise.reject(new Error('no device today')));
  const adapter = info && { info, limits: {}, features: new Set(), requestDevice };
  vi.stubGlobal('navigator', { gpu: { requestAdapter: async () => adapter } });
  return requestDevice;
}

test.each([
  [undefined, 'this is Node'],
  [false, 'https or localhost'],
  [true, 'this browser does not offer it'],
])('without WebGPU, where isSecureContext is %s', async (secure, cause) => {
  vi.stubGlobal('isSecureContext', secure);
  expect(await choose('webgpu', 1e6)).toEqual({ reason: expect.stringContaining(cause) });
});

test('without an adapter', async () => {
  offer(null);
  expect((await choose('auto', 1e6)).reason).toContain('no graphics adapter');
});

test.each([
  [{ vendor: 'google', architecture: 'swiftshader' }, 'auto', 1e6, 'software adapter'],
  [{ vendor: 'other', isFallbackAdapter: true }, 'auto', 1e6, 'software adapter'],
  [{ vendor: 'card' }, 'auto', 1000, 'fewer than 50,000 cells'],
  [{ vendor: 'card' }, 'cpu', 1e6, 'asked for'],
] as const)('no device is opened for %o, %s and %d cells', async (info, requested, cells, why) => {
  const requestDevice = offer(info);
  expect(await choose(requested, cells)).toEqual({ reason: expect.stringContaining(why) });
  expect(requestDevice).not.toHaveBeenCalled();
});

test('auto tries a graphics card for a large problem, and again after a refusal', async () => {
  const requestDevice = offer({ vendor: 'card' });
  expect(await choose('auto', 1e6)).toEqual({
    reason: 'WebGPU could not be started: no device today.',
  });
  await (await import('./backend.ts')).chooseBackend('auto', 1e6);
  expect(requestDevice).toHaveBeenCalledTimes(2);
});
