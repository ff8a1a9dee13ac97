import { type ReactNode, useCallback, useEffect } from 'react';
import { inkFor } from '../../../view/tracing/ink.ts';
import { drawLoop, drawTree } from '../../../view/tree-marks.ts';
import {
  activeTool,
  CanvasLayer,
  type DrawLayer,
  notify,
  useColouring,
  useDerived,
  useQuery,
} from '../../api.ts';
import { useTreeKind, worker } from './choice.ts';
import { loopPoint } from './settings.ts';

export default function TreeOverlay(): ReactNode {
  const kind = useTreeKind();
  const point = loopPoint.use();
  const picking = useDerived(() => activeTool()?.id === 'loop');
  const ink = inkFor(useColouring());
  const askTree = useCallback(() => worker.tree(kind), [kind]);
  const askLoop = useCallback(async () => point && worker.loop(kind, point), [kind, point]);
  const { value: tree, error, stale } = useQuery(askTree, 'problem');
  const lit = useQuery(askLoop, 'problem');
  const loop = lit.value;

  useEffect(() => {
    if (error) notify(error, { tone: 'warning' });
  }, [error]);

  const underneath = useCallback<DrawLayer>(
    (context, projection) => void (tree && drawTree(context, projection, tree, ink, picking)),
    [tree, ink, picking],
  );
  const onTop = useCallback<DrawLayer>(
    (context, projection) => void (loop && drawLoop(context, projection, loop)),
    [loop],
  );
  return (
    <>
      <CanvasLayer draw={underneath} />
      <CanvasLayer draw={onTop} />
      <p
        className="visually-hidden"
        role="status"
        aria-busy={stale || lit.stale}
        data-testid="tree"
      >
        {tree && `A spanning tree, with ${tree.loads.length} arcs drawn. `}
        {loop && `The lit loop has ${loop.segments.length / 4} arcs`}
        {loop && (loop.throughRoot ? ', and closes outside the domain.' : '.')}
      </p>
    </>
  );
}
