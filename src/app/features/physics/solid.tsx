import { type ReactNode, useCallback, useEffect, useMemo } from 'react';
import { glyphEnds, type Glyphs } from '../../../view/physics/glyphs.ts';
import { useDerived, useQuery, useResults } from '../../api.ts';
import { deformationScale } from '../../stage/motion.ts';
import { showArrows } from '../../state/view.ts';
import { useLines } from '../solid/lines.tsx';
import { useSolid } from '../solid/state.ts';
import { showFaceVectors, worker } from './settings.ts';

const ARROW_COLOUR = '#7fdcff';
const FACE_VECTOR_COLOUR = '#ffd24a';

const askArrows = (): ReturnType<typeof worker.arrows> => worker.arrows();
const askFaceVectors = (): ReturnType<typeof worker.faceVectors> => worker.faceVectors();

/** From head to tail, so that each is a drop that flies along its vector. */
function useGlyphLines(glyphs: Glyphs | undefined): number[][] | undefined {
  const scale = useDerived(deformationScale);
  return useMemo(
    () => glyphs && glyphEnds(glyphs, scale).map((ends) => ends.toReversed().flat()),
    [glyphs, scale],
  );
}

/** Hands the solid view a solution's colours inside cells, its shape and its arrows. */
export default function PhysicsInSolid(): ReactNode {
  const surface = useSolid((state) => state.surface);
  const shown = useResults(({ field }) => field?.id);
  const ask = useCallback(
    async () =>
      surface && shown !== undefined
        ? { on: surface, ...(await worker.skin(surface, shown)) }
        : undefined,
    [surface, shown],
  );
  const skin = useQuery(ask).value;
  useEffect(() => {
    useSolid.setState({ skin });
    return () => useSolid.setState({ skin: undefined });
  }, [skin]);

  const deformed = useDerived(deformationScale) > 0;
  const arrows = useQuery(showArrows.use() && !deformed ? askArrows : null).value;
  const onFaces = useQuery(showFaceVectors.use() ? askFaceVectors : null).value;
  useLines('arrows', useGlyphLines(arrows), ARROW_COLOUR);
  useLines('faceVectors', useGlyphLines(onFaces), FACE_VECTOR_COLOUR);
  useEffect(
    () => () => {
      for (const kind of ['arrows', 'faceVectors'] as const) {
        useSolid.getState().view?.showLines(kind, { lines: [], colour: ARROW_COLOUR });
      }
    },
    [],
  );
  return null;
}
