import type { ReactNode } from 'react';
import type { FigureProps } from '../../api.ts';
import { BoundsView } from './bounds-view.tsx';

export default function BoundsFigure({ options }: FigureProps): ReactNode {
  return <BoundsView settings={{ simplices: options.simplices === true }} />;
}
