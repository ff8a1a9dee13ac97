import type { ReactNode } from 'react';
import { drawTag } from '../../../view/tracing/marks.ts';
import { activeTool, CanvasLayer, type DrawLayer, useDerived, useScene } from '../../api.ts';
import { CHOSEN, strokeLine } from '../domain/pen.ts';
import { describeResult, useChosenWell, useWellResults, wellName } from './wells.ts';

const RADIUS = 8;
/** With more wells than this, only the chosen one has a tag. */
const MOST_TAGS = 8;
const LONGEST_NAME = 24;

/** A minus for a well that pumps and a plus for one that injects, each under its results. */
export default function Markers(): ReactNode {
  const wells = useScene((scene) => scene.wells) ?? [];
  const results = useWellResults();
  const chosen = useChosenWell(({ index }) => index);
  const editing = useDerived(() => activeTool()?.id === 'well');

  const draw: DrawLayer = (context, projection) => {
    wells.forEach((well, index) => {
      const [x, y] = projection.toScreen(well.at);
      const result = results[index];
      const injects = (result?.rate ?? ('rate' in well ? Number(well.rate) : 0)) > 0;
      const disc = new Path2D();
      disc.arc(x, y, RADIUS, 0, 2 * Math.PI);
      context.fillStyle = injects ? '#1b62d1' : '#c2410c';
      context.fill(disc);
      strokeLine(context, disc, editing && index === chosen ? CHOSEN : '#fff', 2);
      context.stroke(new Path2D(`M${x - 3.5} ${y}h7${injects ? `M${x} ${y - 3.5}v7` : ''}`));

      if (wells.length > MOST_TAGS && index !== chosen) return;
      const name = wellName(well, index);
      const short = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name;
      const found = result && describeResult(result)['rate' in well ? 'pressure' : 'rate'];
      drawTag(context, projection, found ? `${short} · ${found}` : short, [x, y - RADIUS - 15]);
    });
  };
  return <CanvasLayer draw={draw} />;
}
