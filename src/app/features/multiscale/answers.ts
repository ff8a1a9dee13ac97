import { useCallback, useEffect, useMemo } from 'react';
import { rangeOf, toDisplayField } from '../../../view/fields.ts';
import type { Legend } from '../../../view/figure/figure.ts';
import type { SkeletonColours } from '../../../view/skeleton/marks.ts';
import type { SkeletonPicture } from '../../../view/skeleton/picture.ts';
import { anyReport, useDerived, useQuery, useResults, useStage, workerOf } from '../../api.ts';
import { deformationScale } from '../../stage/motion.ts';
import { chosenBasis, skeletonColour } from './settings.ts';
import type * as Worker from './worker.ts';

export const worker = workerOf<typeof Worker>('multiscale');

/** Logarithmic colours span this ratio at most. */
const WIDEST_RATIO = 1e3;

let asked: { report: unknown; answer: Promise<SkeletonPicture | undefined> } | undefined;

/** Once for each solution, however many ask. */
export function askPicture(): Promise<SkeletonPicture | undefined> {
  const report = anyReport(useResults.getState());
  if (!asked || asked.report !== report) asked = { report, answer: worker.picture(0) };
  return asked.answer;
}

export function usePicture(): SkeletonPicture | undefined {
  return useQuery(askPicture).value;
}

/** On the deformed shape, while one is drawn. */
export function useDrawnPicture(): SkeletonPicture | undefined {
  const scale = useDerived(deformationScale);
  const ask = useCallback(() => (scale ? worker.picture(scale) : askPicture()), [scale]);
  return useQuery(ask).value;
}

/** The chosen basis function, once it is of a skeleton like this one. */
export function useBasis(picture: SkeletonPicture | undefined): Worker.Basis | undefined {
  const choice = chosenBasis.use();
  const ask = useMemo(() => choice && (() => worker.basis(choice)), [choice]);
  const basis = useQuery(ask).value;
  return basis?.pieceCount === picture?.pieces.length ? basis : undefined;
}

/** Values on macro cells say so, if others have the same label. */
export function colourChoices({ values }: SkeletonPicture): { id: string; label: string }[] {
  return values.map(({ id, label, at }) => {
    if (at === 'piece') return { id, label };
    const isShared = values.some((other) => other.at === 'piece' && other.label === label);
    return { id: `${id}:cells`, label: isShared ? `${label}, in cells` : label };
  });
}

export type NamedColours = SkeletonColours & Legend & { readonly id: string };

export function useColours(picture: SkeletonPicture | undefined): NamedColours | undefined {
  const choice = skeletonColour.use();
  return useMemo(() => {
    const choices = picture ? colourChoices(picture) : [];
    const named =
      choices.find(({ id }) => id === choice) ?? choices.find(({ id }) => id === `${choice}:cells`);
    if (!picture || !named) return undefined;
    const chosen = picture.values[choices.indexOf(named)];
    const { at, scale } = chosen;
    const [least, most] = rangeOf(chosen.values, scale);
    const floor = scale === 'log' ? Math.max(least, most / WIDEST_RATIO) : Math.min(least, 0);
    const field = toDisplayField({ values: chosen.values, scale, range: [floor, most] });
    return {
      ...named,
      at,
      colouring: { field, map: 'glow', range: field.range },
    };
  }, [picture, choice]);
}

/** Puts the colour bar in exported pictures. */
export function useExportedLegend(marksLegend: Legend | undefined): void {
  useEffect(() => {
    useStage.setState({ marksLegend });
    return () => useStage.setState({ marksLegend: undefined });
  }, [marksLegend]);
}
