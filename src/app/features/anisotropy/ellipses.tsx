import { type ReactNode, useCallback } from 'react';
import { type Lattice, latticeFor } from '../../../view/arrows.ts';
import { CanvasLayer, type DrawLayer, useQuery, useStage, workerOf } from '../../api.ts';
import type * as Worker from './worker.ts';

const worker = workerOf<typeof Worker>('anisotropy');

/** Semi-axes as shares of the lattice's spacing. Isotropic rock gets a small, faint circle. */
const MAJOR = 0.4;
const CIRCLE = 0.07;
/** In pixels, so that the fill shows inside the rim. */
const THINNEST = 1.75;
const ROUND = 0.98;

export default function Ellipses(): ReactNode {
  // As text, so that a pan which keeps the lattice asks nothing.
  const key = useStage(({ projection }) => projection && JSON.stringify(latticeFor(projection)));
  const query = useCallback(async () => {
    const lattice = JSON.parse(key ?? '') as Lattice;
    const { origin, spacing } = lattice;
    // Between the flux arrows.
    const shifted: Lattice = { ...lattice, origin: [origin[0] + spacing / 2, origin[1]] };
    return { spacing, ellipses: await worker.ellipses(shifted) };
  }, [key]);
  const answer = useQuery(key ? query : null, 'problem').value;

  const draw = useCallback<DrawLayer>(
    (context, projection) => {
      if (!answer) return;
      const gap = answer.spacing * projection.scale;
      const [ellipses, circles] = [new Path2D(), new Path2D()];
      for (const { at, angle, roundness } of answer.ellipses) {
        const [x, y] = projection.toScreen(at);
        const [path, major] = roundness > ROUND ? [circles, CIRCLE * gap] : [ellipses, MAJOR * gap];
        path.moveTo(x + major * Math.cos(angle), y - major * Math.sin(angle));
        path.ellipse(x, y, major, Math.max(THINNEST, major * roundness), -angle, 0, 2 * Math.PI);
      }
      context.fillStyle = '#ff8a5c';
      context.strokeStyle = 'rgb(10 16 30 / 0.8)';
      for (const path of [ellipses, circles]) {
        context.fill(path);
        context.stroke(path);
        context.globalAlpha = 0.45;
      }
    },
    [answer],
  );
  return <CanvasLayer draw={draw} />;
}
