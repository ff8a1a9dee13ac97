import { maxAbs } from '../../linalg/vector.ts';
import { labelMortars } from '../../methods/sheets/ties.ts';
import type { SceneResult, SceneSummary } from '../../scene/session.ts';
import type { Scene } from '../../scene/types.ts';
import { atLeast, atMost, near, shown } from '../rows.ts';
import { solveTightly } from '../solve-scene.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { page } from '../vohralik/book.ts';
import { leavesScene, tenPlanesScene, withOptions } from './scenes.ts';

const EXACT = 1e-10;

/** The four checks of section 5, as shares of the inflow. */
export function* balanceRows(
  name: string,
  { diagnostics, inflow }: SceneSummary,
): Iterable<StudyRow> {
  const checks = {
    netFlux: 'net flux',
    intersectionFlux: 'net flux on intersections',
    boundaryDefect: 'miss of a given flux',
    innerJump: 'jump in flux inside',
  };
  for (const [id, label] of Object.entries(checks)) {
    yield atMost(
      `${name}: ${label}, over the inflow`,
      Math.abs(diagnostics[id]) / inflow,
      1e-9,
      'exact',
    );
  }
}

/** The head where leaf k meets the others, from its far head and its flow. */
function jointHead({ summary }: SceneResult, k: number, far: number, resistance: number): number {
  return far + resistance * summary.flow[`end ${k + 1}`];
}

export async function* exactRows(context: StudyContext): AsyncIterable<StudyRow> {
  const square: Scene = {
    version: 1,
    mesh: {
      polygons: [
        {
          polygon: [
            [0, 0, 1],
            [2, 0, 1],
            [2, 2, 1],
            [0, 2, 1],
          ],
        },
      ],
      box: { min: [0, 0, 0], max: [2, 2, 2] },
      meshing: 'staircase',
      cellSize: 0.13,
    },
    permeability: 3,
    boundary: { xmin: { pressure: 10 }, xmax: { pressure: 0 } },
  };
  const { summary } = await solveTightly(withOptions(square, {}), context);
  yield near('One square: Q over 𝒯 Δh', summary.inflow / 30, 1, EXACT, 'exact');
  yield near(
    'One square: K over 𝒯/L',
    (summary.equivalentPermeability ?? NaN) / 1.5,
    1,
    EXACT,
    'exact',
  );

  const joint = ((2 * 10) / 0.7 + (5 * 1) / 1.3) / (2 / 0.7 + 5 / 1.3);
  for (const [first, second] of [
    [0.1, 0.1],
    [0.07, 0.19],
    [0.3, 0.045],
  ]) {
    const pair = leavesScene([
      { length: 0.7, head: 10, permeability: 2, cellSize: first },
      { length: 1.3, head: 1, permeability: 5, cellSize: second },
    ]);
    const name = `Two rectangles, steps ${first} and ${second}`;
    for (const master of ['coarser', 'finer']) {
      const result = await solveTightly(withOptions(pair, { rule: 'pairwise', master }), context);
      yield near(
        `${name}, ${master} master: joint head`,
        jointHead(result, 0, 10, 0.7 / 2),
        joint,
        EXACT,
        'exact',
      );
      if (master === 'finer') continue;
      const [{ projection, master: faces }] = labelMortars(result.built.problem.mesh, false);
      const misses = projection.map((row, k) =>
        first === second
          ? (row.get(faces[k]) ?? 0) - 1
          : [...row.values()].reduce((sum, c) => sum + c, -1),
      );
      const claim = first === second ? 'C less the identity' : 'row sums of C less 1';
      yield atMost(`${name}: ${claim}`, maxAbs(Float64Array.from(misses)), 1e-14, 'exact');
    }
  }

  const crossing: Scene = {
    ...square,
    mesh: {
      polygons: [
        page('floor', [0, 0.5], [1, 0.5]),
        page('wall', [0.3, 0], [0.45, 1]),
        {
          name: 'screen',
          polygon: [
            [0.62, 0, 0],
            [0.62, 1, 0],
            [0.62, 1, 1],
            [0.62, 0, 1],
          ],
        },
      ],
      meshing: 'staircase',
      cellSizes: { floor: 0.11, wall: 0.07, screen: 0.09 },
    },
    boundary: { xmin: { pressure: '10*z' }, ymax: { pressure: 0 } },
  };
  const pairwise = await solveTightly(withOptions(crossing, { rule: 'pairwise' }), context);
  for (const rule of ['averaged', 'repaired']) {
    const { pressure } = (await solveTightly(withOptions(crossing, { rule }), context)).solution;
    const gap = maxAbs(pressure.map((head, cell) => head - pairwise.solution.pressure[cell])) / 10;
    yield atMost(`Crossings with no shared edge: ${rule} against pairwise`, gap, 1e-12, 'exact');
  }
}

/** Section 5.2, and what its balances cannot show. */
export async function* sharedLineRows(context: StudyContext): AsyncIterable<StudyRow> {
  const heads = [10, 0, 0];
  const leaves = (sizes: number[]): Scene =>
    leavesScene(heads.map((head, k) => ({ length: 1, head, cellSize: sizes[k] })));
  for (const rule of ['averaged', 'repaired']) {
    const result = await solveTightly(withOptions(leaves([0.1, 0.1, 0.1]), { rule }), context);
    for (const [k, far] of heads.entries()) {
      const expected = rule === 'averaged' ? far : 10 / 3;
      yield near(
        `Three leaves, ${rule}: head of leaf ${k + 1} at the joint`,
        jointHead(result, k, far, 1),
        expected,
        EXACT,
        'exact',
      );
    }
    const uneven = await solveTightly(withOptions(leaves([0.1, 0.07, 0.13]), { rule }), context);
    const name = `Three leaves on grids that differ, ${rule}: head of leaf 1 at the joint`;
    const head = jointHead(uneven, 0, 10, 1);
    yield rule === 'repaired' ? near(name, head, 10 / 3, EXACT, 'exact') : shown(name, head);
  }

  const scene = tenPlanesScene();
  const edges = 25;
  const fitted = await solveTightly(
    { ...scene, mesh: { ...scene.mesh, meshing: 'fitted' } },
    context,
  );
  for (const rule of ['averaged', 'repaired']) {
    const { summary } = await solveTightly(withOptions(scene, { rule }), context);
    const { diagnostics } = summary;
    const name = `Ten planes, ${rule}`;
    if (rule === 'averaged') {
      yield near('Ten planes: pairs', diagnostics.intersections, 45, 0, 'published');
      yield near(
        'Ten planes: N_Σ over the edges on the line',
        diagnostics.intersectionEdges / edges,
        10,
        0,
        'published',
      );
      yield near(
        'Ten planes: N_m over the edges on the line',
        diagnostics.masterEdges / edges,
        45,
        0,
        'published',
      );
      yield near(
        'Ten planes: N_s over the edges on the line',
        diagnostics.slaveEdges / edges,
        45,
        0,
        'published',
      );
      yield shown('Ten planes: N_in', diagnostics.innerEdges, 81_589);
    }
    yield* balanceRows(name, summary);
    // The line snaps by up to half a step, 0.04 of a half's length: a plane's flow rises by the square.
    const share = summary.inflow / fitted.summary.inflow;
    yield near(`${name}: flow over that of a fitted mesh`, share, 1, 0.04 ** 2, 'exact');
  }

  // The paper's symmetry gives every plane the head 5 on the line, joined or not. This breaks it.
  const corner: Scene = { ...scene, boundary: { ymin: { pressure: 10 }, zmax: { pressure: 0 } } };
  const conforming = await solveTightly(
    { ...corner, mesh: { ...corner.mesh, meshing: 'fitted' } },
    context,
  );
  for (const rule of ['averaged', 'repaired']) {
    const { summary } = await solveTightly(withOptions(corner, { rule }), context);
    const name = `Ten planes between adjacent sides, ${rule}`;
    const [share, jump] = [
      summary.inflow / conforming.summary.inflow,
      summary.diagnostics.headMismatch,
    ];
    if (rule === 'averaged') {
      yield near(`${name}: flow over that of a fitted mesh`, share, 0, EXACT, 'exact');
      yield atLeast(`${name}: jump in head on the line`, jump, 10 - EXACT, 'exact');
    } else {
      yield near(`${name}: flow over that of a fitted mesh`, share, 1, 0.05, 'recomputed');
      yield atMost(`${name}: jump in head on the line`, jump, EXACT, 'exact');
    }
  }
}
