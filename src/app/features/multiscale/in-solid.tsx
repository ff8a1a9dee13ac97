import { type ReactNode, useEffect, useMemo } from 'react';
import { BASIS_COLOURS, byShade, SKELETON_COLOUR } from '../../../view/skeleton/marks.ts';
import type { Line, SkeletonPicture } from '../../../view/skeleton/picture.ts';
import type { LineKind } from '../../../view/solid/solid-view.ts';
import { toUnitBox, unitBoxOf } from '../../../view/tracing/unit-box.ts';
import { currentModel } from '../../api.ts';
import { useSolid } from '../solid/state.ts';
import { type NamedColours, useBasis, useColours, useDrawnPicture } from './answers.ts';
import { SkeletonLegend } from './legend.tsx';
import { showSkeleton } from './settings.ts';

const SHADES = 8;

interface Lines {
  readonly kind: LineKind;
  readonly colour: string;
  readonly members: readonly Line[];
}

function useLineSets(name: string, sets: readonly Lines[]): void {
  const view = useSolid((state) => state.view);
  useEffect(() => {
    const bounds = currentModel()?.mesh.bounds;
    if (!view || !bounds) return;
    const box = unitBoxOf(bounds);
    const show = (on: boolean): void =>
      sets.forEach(({ kind, colour, members }, k) => {
        const lines = on ? members.map((line) => toUnitBox(box, line)) : [];
        view.showLines(kind, { lines, colour }, name + k);
      });
    show(true);
    return () => show(false);
  }, [view, name, sets]);
}

/** A value colours the rim of its piece, or all the edges of its macro cell. */
function linesOf(picture: SkeletonPicture, colours: NamedColours | undefined): Lines[] {
  const { pieces, rims, faceCells, macroCount } = picture;
  let groups = pieces.map(({ lines }) => [...lines]);
  if (!colours) {
    return [
      { kind: 'pieces', colour: SKELETON_COLOUR, members: groups.flat() },
      { kind: 'skeleton', colour: SKELETON_COLOUR, members: rims },
    ];
  }
  if (colours.at === 'macro') {
    groups = Array.from({ length: macroCount }, () => []);
    for (const { face, lines } of pieces) {
      for (const macro of faceCells.subarray(2 * face, 2 * face + 2)) groups[macro]?.push(...lines);
    }
  }
  return byShade(groups, colours.colouring, SHADES).map((set) => ({ ...set, kind: 'skeleton' }));
}

/** Hands the skeleton to the solid view. */
export default function SkeletonInSolid(): ReactNode {
  const picture = useDrawnPicture();
  const shown = showSkeleton.use() ? picture : undefined;
  const colours = useColours(shown);
  useLineSets(
    'skeleton',
    useMemo(() => (shown ? linesOf(shown, colours) : []), [shown, colours]),
  );
  const basis = useBasis(picture);
  useLineSets(
    'basis',
    useMemo((): Lines[] => {
      if (!basis || !picture) return [];
      const { positive, negative, darts } = basis.marks;
      return [
        { kind: 'basis', colour: BASIS_COLOURS.positive, members: positive },
        { kind: 'basis', colour: BASIS_COLOURS.negative, members: negative },
        { kind: 'arrows', colour: BASIS_COLOURS.positive, members: darts },
        { kind: 'wells', colour: BASIS_COLOURS.piece, members: picture.pieces[basis.piece].lines },
      ];
    }, [basis, picture]),
  );
  return <SkeletonLegend colours={colours} />;
}
