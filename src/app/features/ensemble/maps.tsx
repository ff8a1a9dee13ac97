import { type ReactNode, useMemo, useState } from 'react';
import { unitsOf } from '../../../scene/units.ts';
import { type Field, toDisplayField } from '../../../view/fields.ts';
import { sheetOf } from '../../../view/sheet.ts';
import { Hint, Segmented } from '../../kit/index.tsx';
import { FITTED } from '../../maps/linked-camera.ts';
import { type MapContent, MapPane } from '../../maps/map-pane.tsx';
import {
  MAP_STYLES,
  type MapQuantity,
  quantityChoices,
  quantityName,
  withUnit,
} from '../../maps/quantities.ts';
import { MIDDLE_PLAN, SliceControls } from '../../maps/slice-controls.tsx';
import type { Ensemble } from './ensemble.ts';
import { countOfRuns } from './form.tsx';

const TITLES = ['Mean', 'Variance'];

/** The mean and the variance of a field over the runs. */
export function EnsembleMaps({ ensemble }: { ensemble: Ensemble }): ReactNode {
  const { mesh, work, remeshed } = ensemble;
  const [quantity, setQuantity] = useState<MapQuantity>('pressure');
  const [camera, setCamera] = useState(FITTED);
  const [slice, setSlice] = useState(MIDDLE_PLAN);
  const sheet = useMemo(() => mesh && sheetOf(mesh, slice), [mesh, slice]);

  const { count, contents } = useMemo(() => {
    const statistics = ensemble.statistics?.[quantity];
    if (!sheet || !statistics?.count) return { count: 0, contents: [] };
    const units = unitsOf(ensemble.work.scene);
    const { map, scale } = MAP_STYLES[quantity];
    const unit = units.labels[MAP_STYLES[quantity].unit];
    const name = quantityName(quantity, units).toLowerCase();
    const logged = quantity === 'permeability';
    const content = (
      label: string,
      colours: MapContent['colouring']['map'],
      values: Field,
    ): MapContent => {
      const field = toDisplayField(values);
      const colouring = { field, map: colours, range: field.range };
      return { geometry: sheet.geometry, colouring, label, lengthUnit: units.labels.length };
    };
    const means = sheet.sample(statistics.mean);
    const mean = content(withUnit(`${logged ? 'Geometric mean' : 'Mean'} ${name}`, unit), map, {
      values: logged ? means.map(Math.exp) : means,
      scale,
    });
    const squared = unit && (unit.includes('/') ? `(${unit})²` : `${unit}²`);
    const variance = content(
      logged ? 'Variance of ln K' : withUnit(`Variance of ${name}`, squared),
      'viridis',
      {
        values: sheet.sample(statistics.variance()),
      },
    );
    return { count: statistics.count, contents: statistics.count > 1 ? [mean, variance] : [mean] };
  }, [ensemble, sheet, quantity]);

  return (
    <>
      <div className="map-toolbar">
        <Segmented
          label="Field"
          value={quantity}
          choices={quantityChoices(unitsOf(work.scene))}
          onChange={setQuantity}
        />
        {mesh?.dimension === 3 && <SliceControls slice={slice} onChange={setSlice} />}
      </div>
      <div className="map-row">
        {TITLES.map((title, k) => (
          <MapPane
            key={title}
            title={`${title} over ${countOfRuns(count)}`}
            content={contents[k]}
            camera={camera}
            onCamera={setCamera}
          >
            {mesh && !sheet ? 'A curved surface has no flat map.' : `Needs ${countOfRuns(k + 1)}.`}
          </MapPane>
        ))}
      </div>
      {remeshed > 0 && (
        <Hint>The maps leave out {countOfRuns(remeshed)} whose mesh is not the scene’s own.</Hint>
      )}
    </>
  );
}
