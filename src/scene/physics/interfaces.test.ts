import { expect, test } from 'vitest';
import type { PhysicsScene } from '../types.ts';
import { solvePhysicsScene } from './solve.ts';

/** Three unit squares in a row, with a named line between the first two. */
const STRIP = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
5
1 1 "membrane"
1 2 "inlet"
2 3 "a"
2 4 "b"
2 5 "c"
$EndPhysicalNames
$Nodes
8
${[0, 1, 2, 3, 4, 5, 6, 7].map((k) => `${k + 1} ${k % 4} ${k >> 2} 0`).join('\n')}
$EndNodes
$Elements
5
1 1 2 1 1 2 6
2 1 2 2 2 1 5
3 3 2 3 3 1 2 6 5
4 3 2 4 4 2 3 7 6
5 3 2 5 5 3 4 8 7
$EndElements
`;

async function solve(parts: Partial<PhysicsScene>) {
  const scene = {
    version: 1,
    physics: 'transport',
    mesh: { file: 'strip.msh' },
    conditions: { xmin: { concentration: 1 }, xmax: { concentration: 0 } },
    ...parts,
  } as const;
  return (await solvePhysicsScene(scene, { 'strip.msh': STRIP })).summary;
}

// With u(1+) = κ u(1-) and J(1+) = J(1-) + σ, the outflow is κ (1 + σ) / (κ + 2).
const membrane = { partition: 4, source: 0.5 };

test.each<[string, Partial<PhysicsScene>]>([
  ['a group of faces', { interfaces: { membrane } }],
  [
    'the same from behind',
    { interfaces: { membrane: { ...membrane, partition: 0.25, towards: [-1, 0.3] } } },
  ],
  ['a region', { interfaces: { a: { ...membrane, partition: 0.25 } } }],
  ['one region against another', { interfaces: { b: { ...membrane, against: 'a' } } }],
  [
    'zones by region',
    {
      coefficients: { zone: { regions: { a: 0 }, default: 1 }, partition: 4, interfaceSource: 0.5 },
    },
  ],
  [
    'a painted zone',
    {
      coefficients: { partition: 4, interfaceSource: 0.5 },
      strokes: [{ coefficient: 'zone', value: 1, points: [[2, 0.5]], radius: 0.6 }],
    },
  ],
  [
    'a name over a zone',
    { coefficients: { zone: 'x > 1', partition: 9 }, interfaces: { membrane } },
  ],
])('places an interface by %s', async (_, parts) => {
  const { boundaries, diagnostics } = await solve(parts);
  expect(diagnostics.interfaceFaces).toBe(1);
  expect(boundaries.xmax).toBeCloseTo(1, 12);
  expect(boundaries.xmin).toBeCloseTo(-0.5, 12);
});

test.each<[PhysicsScene['interfaces'], RegExp]>([
  [{ membrame: {} }, /no region or group of faces "membrame". Did you mean "membrane"/],
  [{ inlet: {} }, /interfaces.inlet: these faces are on the boundary/],
  [{ a: { against: 'c' } }, /shares no face with "c"/],
  [{ a: { against: 'd' } }, /against: unknown region "d"/],
  [{ a: { towards: [1, 0] } }, /"a" is a region/],
  [{ membrane: { against: 'a' } }, /is a group of faces/],
  [{ membrane: { towards: [0, 1] } }, /side 2 is unclear/],
  [{ membrane: { partition: 'y - 1' } }, /partition κ is -0.5 on .* must be positive/],
  [{ membrane: {}, a: {} }, /"a" and "membrane" both hold/],
])('refuses %j', async (interfaces, message) => {
  await expect(solve({ interfaces })).rejects.toThrow(message);
});
