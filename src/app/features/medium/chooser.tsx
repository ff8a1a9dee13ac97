import { type ReactNode, useRef } from 'react';
import { attempt, currentModel, editScene, notify, useResults } from '../../api.ts';
import { startShape } from '../domain/sketch.ts';
import { asOneEdit } from '../model/controls.tsx';
import { axisNames, domainBox, rounded, typicalPermeability } from '../model/measures.ts';
import { parametersFor } from '../model/parameters.ts';
import {
  contrastOf,
  firstSpec,
  type Kind,
  KIND_NAMES,
  kindOf,
  type Quantity,
  type Setting,
  type Spec,
} from './kinds.ts';
import { addPicture, filesInUse } from './pictures.ts';
import { PREVIEW, previewOf } from './previews.ts';
import './medium.css';

export interface SpecProps<T = Spec> {
  spec: T;
  quantity: Quantity;
  /** It is part of a tensor, and so cannot be one. */
  scalar?: boolean;
  onChange(spec: Spec): void;
}

/** A source that adds about as much as flows through now. */
function typicalSource(): number {
  const inflow = useResults.getState().totals?.inflow || 1;
  return rounded(inflow / domainBox().size.reduce((volume, side) => volume * side), 1);
}

function settingOf(quantity: Quantity, old?: Spec): Setting {
  const usual = {
    permeability: typicalPermeability,
    porosity: () => 0.25,
    source: typicalSource,
    storage: () => currentModel()?.units.defaultStorage ?? 1,
  };
  const keeps = typeof old === 'number' && old > 0 && quantity !== 'porosity';
  return {
    quantity,
    typical: keeps
      ? old
      : typeof quantity === 'object'
        ? Number(quantity.default) || (quantity.brush ?? 1)
        : usual[quantity](),
    size: domainBox().size,
    axes: axisNames(),
    regions: currentModel()?.mesh.regions.map(({ name }) => name) ?? [],
  };
}

function Preview({ kind }: { kind: Kind }): ReactNode {
  return (
    <canvas
      {...PREVIEW}
      aria-hidden
      ref={(canvas) => canvas?.getContext('2d')?.putImageData(previewOf(kind), 0, 0)}
    />
  );
}

/** The kinds of medium, each with a picture of it. */
export function Chooser(
  props: SpecProps<Spec | undefined> & { label: string; onRegions?(): void },
): ReactNode {
  const { spec, quantity } = props;
  const pictureInput = useRef<HTMLInputElement>(null);
  const current = spec === undefined ? undefined : kindOf(spec);
  const kinds = (Object.keys(KIND_NAMES) as Kind[]).filter(
    (kind) =>
      kind !== 'tensor' ||
      ((typeof quantity === 'object' ? quantity.type === 'tensor' : quantity === 'permeability') &&
        !props.scalar),
  );

  function replace(next: Spec): void {
    const formula = (given?: Spec): string => (typeof given === 'string' ? given : '0');
    props.onChange(next);
    editScene((scene) => ({
      parameters: parametersFor(scene, formula(spec), formula(next)),
      files: filesInUse(scene),
    }));
  }

  function choose(kind: Kind): void {
    if (kind === 'picture') return pictureInput.current?.click();
    if (kind === 'regions' && props.onRegions) return props.onRegions();
    if (kind === current) return;
    const setting = settingOf(quantity, spec);
    if (kind !== 'regions' || setting.regions.length > 0) {
      return asOneEdit(() => replace(firstSpec(kind, setting, spec)));
    }
    if (!currentModel()?.geometry) {
      return notify('This mesh has no regions. Draw them in two dimensions, and then extrude.');
    }
    notify('There are no regions yet. Draw one, and it gets its own value.');
    startShape('region');
  }

  function takePicture(file: File): Promise<void> {
    const [low, white] = contrastOf(settingOf(quantity, spec));
    const old = typeof spec === 'object' && 'picture' in spec ? spec.picture : undefined;
    const ends = old ?? { black: low || white / 100, white };
    return addPicture(file, (name) => replace({ picture: { ...ends, file: name } }));
  }

  return (
    <div className="medium-chooser" role="group" aria-label={props.label}>
      {kinds.map((kind) => (
        <button
          key={kind}
          type="button"
          aria-pressed={kind === current}
          onClick={() => choose(kind)}
        >
          <Preview kind={kind} />
          {KIND_NAMES[kind]}
        </button>
      ))}
      <input
        ref={pictureInput}
        type="file"
        accept="image/*"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          target.value = '';
          if (file) void attempt(() => takePicture(file));
        }}
      />
    </div>
  );
}
