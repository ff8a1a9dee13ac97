import { type ReactNode, useCallback, useEffect, useMemo } from 'react';
import type { SolidCamera } from '../../../view/solid/camera.ts';
import type { LineKind } from '../../../view/solid/solid-view.ts';
import { TRACE_COLOUR } from '../../../view/tracing/ink.ts';
import { TRAIL_POINTS } from '../../../view/tracing/particles.ts';
import { toUnitBox, unitBoxOf } from '../../../view/tracing/unit-box.ts';
import { currentModel, useWorkspace } from '../../api.ts';
import { themeColour } from '../../kit/index.tsx';
import { useStreamlines, useTracedLines } from '../flow/answers.ts';
import { useParticles } from '../flow/particles.ts';
import { showParticles } from '../flow/settings.ts';
import { useSolid } from './state.ts';

/** White, as on a plane, would vanish against the light theme's background. */
const STREAMLINE_COLOUR = '#7fdcff';
const WELL_COLOUR = '#ff6b5e';

export interface Bore {
  readonly name: string;
  /** x, y, z of its bottom, then of its top. */
  readonly ends: readonly number[];
}

/** Hands lines of x, y, z to the view. */
export function useLines(
  kind: LineKind,
  lines: readonly ArrayLike<number>[] | undefined,
  colour: string,
): void {
  const view = useSolid((state) => state.view);
  useEffect(() => {
    const bounds = currentModel()?.mesh.bounds;
    if (bounds)
      view?.showLines(kind, {
        lines: lines?.map((line) => toUnitBox(unitBoxOf(bounds), line)) ?? [],
        colour,
      });
  }, [view, kind, lines, colour]);
}

/** The edges of the bounds, less those that would run across the picture. */
function frameOf(camera: SolidCamera): number[][] {
  const { min, max } = camera.frame;
  const corner = (bits: number): number[] =>
    min.map((low, axis) => (bits & (1 << axis) ? max[axis] : low));
  const axes = [0, 1, 2];
  return [0, 3, 5, 6].flatMap((bits) =>
    axes
      .filter((along) =>
        axes.some((axis) => axis !== along && !camera.faces(axis, (bits >> axis) & 1)),
      )
      .map((along) => [...corner(bits), ...corner(bits ^ (1 << along))]),
  );
}

/** Everything in the solid that is a line. It renders nothing itself. */
export function Lines({
  camera,
  bores,
}: {
  camera: SolidCamera;
  bores?: readonly Bore[];
}): ReactNode {
  const streamlines = useStreamlines().value;
  const traced = useTracedLines().value;
  useWorkspace((state) => state.theme);
  useLines(
    'frame',
    useMemo(() => frameOf(camera), [camera]),
    themeColour('line-strong'),
  );
  useLines(
    'wells',
    useMemo(() => bores?.map(({ ends }) => ends), [bores]),
    WELL_COLOUR,
  );
  useLines(
    'streamlines',
    useMemo(() => streamlines?.map(({ points }) => points), [streamlines]),
    STREAMLINE_COLOUR,
  );
  useLines(
    'traces',
    useMemo(() => traced?.flat().map(({ points }) => points), [traced]),
    TRACE_COLOUR,
  );
  return showParticles.use() && <Particles />;
}

function Particles(): ReactNode {
  useParticles(
    useCallback((trails) => {
      const size = 3 * TRAIL_POINTS;
      const lines = Array.from({ length: trails.length / size }, (_, k) =>
        trails.subarray(k * size, (k + 1) * size),
      );
      useSolid.getState().view?.showLines('particles', { lines, colour: '#ffffff' });
    }, []),
  );
  return null;
}
