import type { ReactNode } from 'react';
import { formatNumber } from '../../../core/format.ts';
import type { FileCoefficient, Scene } from '../../../scene/types.ts';
import { Button, Select, Switch, TextField } from '../../kit/index.tsx';
import { choose, useOpening } from './opening.ts';
import type { OpenQuestions } from './reader/protocol.ts';

const SCALES = [
  { id: 'none', label: 'K' },
  { id: 'ln', label: 'ln K' },
  { id: 'log10', label: 'log₁₀ K' },
] as const;
const MOST_LAYERS = 1000;

/** The questions that the files leave open, each showing the answer now in force. */
export function Choices({
  questions,
  scene,
}: {
  questions: OpenQuestions;
  scene?: Scene;
}): ReactNode {
  const { guesses, counts, fields, hasNamedPermeability } = questions;
  const choices = useOpening((opening) => opening.choices);
  const spec =
    typeof scene?.permeability === 'object' ? (scene.permeability as FileCoefficient) : undefined;
  const mesh = scene && 'grid' in scene.mesh ? scene.mesh : undefined;
  const grid = choices.grid ?? spec?.grid;
  const layers = Math.min((grid ?? counts)?.[2] ?? 1, MOST_LAYERS);
  const setGrid = (next: number[]): void =>
    void choose({ grid: next, size: undefined, layer: undefined });
  const noField = hasNamedPermeability
    ? 'Permeability'
    : !spec?.field || choices.field
      ? 'Default'
      : undefined;
  if (fields.length === 0) return null;

  return (
    <div className="stack file-choices">
      {guesses.length > 0 && grid && (
        <>
          <SidesField label="Grid" sides={grid} whole onChange={setGrid} />
          <div className="row">
            <span>Likely</span>
            <div className="grid-guesses" role="group" aria-label="Likely grids">
              {guesses.map((guess) => (
                <Button
                  key={guess.grid.join()}
                  aria-pressed={guess.grid.join() === grid.join()}
                  onClick={() => setGrid(guess.grid)}
                >
                  {guess.grid.join(' × ')}
                </Button>
              ))}
            </div>
          </div>
        </>
      )}
      {mesh && layers > 1 && (
        <Select
          label="Layers"
          value={String(choices.layer ?? 0)}
          choices={Array.from({ length: layers + 1 }, (_, k) => ({
            id: String(k),
            label: k ? `Layer ${k} alone` : `All ${layers}, in 3D`,
          }))}
          onChange={(id) => void choose({ layer: Number(id) || undefined, size: undefined })}
        />
      )}
      {mesh?.size && (
        <SidesField
          label="Size"
          sides={mesh.size}
          count={mesh.size.length}
          onChange={(size) => void choose({ size })}
        />
      )}
      {(fields.length > 1 || !spec) && (
        <Select
          label="Field"
          value={choices.field ?? spec?.field ?? ''}
          choices={[
            ...(noField ? [{ id: '', label: noField }] : []),
            ...fields.map((id) => ({ id, label: id })),
          ]}
          onChange={(field) => void choose({ field: field || undefined })}
        />
      )}
      {spec && (
        <Select
          label="Values are"
          value={choices.log ?? spec.log ?? 'none'}
          choices={SCALES}
          onChange={(log) => void choose({ log })}
        />
      )}
      {guesses.length > 0 && grid && (
        <Switch
          label="First row is at the top"
          checked={choices.northFirst ?? spec?.flip?.includes('y') ?? false}
          onChange={(northFirst) => void choose({ northFirst })}
        />
      )}
    </div>
  );
}

interface SidesProps {
  label: string;
  sides: readonly number[];
  /** How many there must be; two or three by default. */
  count?: number;
  whole?: boolean;
  onChange(sides: number[]): void;
}

/** Numbers such as 60 × 220, which may be typed with x, a star or spaces between them. */
function SidesField({ label, sides, count, whole, onChange }: SidesProps): ReactNode {
  const parse = (text: string): number[] =>
    text
      .trim()
      .split(/[\s×x*;]+|,\s+/i)
      .map(Number);
  function check(text: string): string | undefined {
    const numbers = parse(text);
    const isRight = (side: number): boolean =>
      side > 0 && (whole ? Number.isInteger(side) : side < Infinity);
    if ((count ? [count] : [2, 3]).includes(numbers.length) && numbers.every(isRight))
      return undefined;
    return `Enter ${count ?? '2 or 3'} positive ${whole ? 'whole ' : ''}numbers with x between them.`;
  }
  return (
    <TextField
      label={label}
      value={sides.map((side) => formatNumber(side, 8)).join(' × ')}
      check={check}
      onChange={(text) => onChange(parse(text))}
    />
  );
}
