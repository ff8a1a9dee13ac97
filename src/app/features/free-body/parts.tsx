import { type ReactNode, useCallback } from 'react';
import { formatNumber, formatPoint } from '../../../core/format.ts';
import { diagonalLength } from '../../../mesh/vectors.ts';
import { currentModel, useQuery, workerOf } from '../../api.ts';
import { Facts } from '../../kit/index.tsx';
import { GlyphLayer } from '../physics/marks.tsx';
import './free-body.css';
import { usePicked } from './picked.ts';
import type * as Worker from './worker.ts';

const worker = workerOf<typeof Worker>('free-body');
/** A sum this small beside its terms reads as 0. */
const ROUNDING = 1e-9;

function useFreeBody(): Worker.CutFree | undefined {
  const at = usePicked((state) => state.at);
  return useQuery(useCallback(() => worker.cutFree(at), [at])).value;
}

export function Arrows(): ReactNode {
  return <GlyphLayer glyphs={useFreeBody()?.glyphs} />;
}

export function Sums(): ReactNode {
  const body = useFreeBody();
  const mesh = currentModel()?.mesh;
  if (!body || !mesh) return null;
  const { load, traction, moment, clamped } = body;
  const force = Math.hypot(...load, ...traction);
  const length = diagonalLength(mesh.bounds);
  const tidy = (value: number, size: number): number =>
    Math.abs(value) < ROUNDING * size ? 0 : value;
  const along = (vector: readonly number[]): string =>
    formatPoint(mesh.axes.map((axis) => tidy(vector[axis], force)));
  const rest = clamped ? 'Left to the clamp:' : 'Net';
  return (
    <div className="free-body floating" role="status" aria-label="Free body">
      <Facts
        rows={[
          ['Weight and loads', along(load)],
          ['Tractions', along(traction)],
          [`${rest} force`, along(load.map((own, axis) => own + traction[axis]))],
          [`${rest} moment`, formatNumber(tidy(moment[0], force * length))],
        ]}
      />
    </div>
  );
}
