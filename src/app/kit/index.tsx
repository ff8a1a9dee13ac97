import { lazy, type ReactNode } from 'react';
import { attempt } from '../state/notices.ts';
import type { PlotProps } from './plot.tsx';
import { Slot } from './slot.tsx';

export { Button, IconButton, Tip } from './button.tsx';
export { Segmented, Select, Switch } from './choices.tsx';
export { Dialog } from './dialog.tsx';
export { FormulaField, NumberField, Row, TextField } from './fields.tsx';
export type { PlotSeries } from './plot.tsx';
export { Slider } from './slider.tsx';
export { Callout, Facts, Hint, ProgressBar } from './text.tsx';
export { themeColour } from './theme.ts';

const LoadedPlot = lazy(() => import('./plot.tsx'));

/** Lines or bars, as wide as their container. uPlot loads on first use. */
export function Plot(props: PlotProps): ReactNode {
  async function save(): Promise<void> {
    (await import('../features/export/picture.ts')).saveChart(props, props.label);
  }
  return (
    <div className="plot-frame" style={{ minHeight: props.height ?? 160 }}>
      <Slot>
        <LoadedPlot {...props} />
      </Slot>
      <button className="button" aria-label="Save the plot as SVG" onClick={() => attempt(save)}>
        SVG
      </button>
    </div>
  );
}
