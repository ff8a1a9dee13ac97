import { type ReactNode, useState } from 'react';
import * as v from 'valibot';
import type { FigureProps } from '../../api.ts';
import { Callout, Segmented } from '../../kit/index.tsx';
import { CELL_TABLES } from './cell.tsx';
import { ConvergenceFigure, MOST_LEVELS } from './convergence.tsx';
import { Counts } from './counts.tsx';
import { Element } from './element.tsx';
import './inspect.css';
import { Iterates, PRECONDITIONERS } from './iterates.tsx';
import { SYSTEMS } from './names.ts';
import { NORMS } from './rates.tsx';
import { Sparsity } from './sparsity.tsx';
import { Spectrum } from './spectrum.tsx';

type Choices<Id> = readonly { id: Id; label: string }[];

const idOf = <Id extends string>(choices: Choices<Id>): v.PicklistSchema<Id[], undefined> =>
  v.picklist(choices.map(({ id }) => id));
const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const ASSEMBLED = SYSTEMS.filter(({ id }) => id !== 'schur');

/** A figure whose options are checked before it is shown. */
function figure<Entries extends v.ObjectEntries>(
  entries: Entries,
  show: (options: v.InferOutput<v.StrictObjectSchema<Entries, undefined>>) => ReactNode,
): (props: FigureProps) => ReactNode {
  const schema = v.strictObject(entries);
  return function Figure({ options }) {
    const { success, output, issues } = v.safeParse(schema, options);
    if (success) return <div className="inspect stack">{show(output)}</div>;
    const name = String(issues[0].path?.[0].key);
    const fault =
      name in entries
        ? issues[0].message
        : `This figure has only: ${Object.keys(entries).join(', ') || 'no options'}`;
    return (
      <Callout tone="error">
        The figure's option “{name}” is wrong. {fault}.
      </Callout>
    );
  };
}

/** Leaves the choice to the student, unless the lesson has made it. */
function Chosen<Id extends string>(props: {
  label: string;
  fixed?: Id;
  choices: Choices<Id>;
  children(id: Id): ReactNode;
}): ReactNode {
  const { label, fixed, choices, children } = props;
  const [id, setId] = useState(choices[0].id);
  return (
    <>
      {!fixed && <Segmented label={label} value={id} choices={choices} onChange={setId} />}
      {children(fixed ?? id)}
    </>
  );
}

export const FIGURES = {
  element: figure(
    {
      pick: v.optional(v.picklist(['edge', 'cell'])),
      at: v.optional(v.array(v.pipe(v.number(), v.finite()))),
      show: v.optional(v.array(v.picklist(CELL_TABLES)), ['balance', 'M']),
    },
    ({ pick, at, show }) => (
      <Element only={pick === 'edge' ? 'face' : pick} at={at} tables={[...new Set(show)]} />
    ),
  ),
  sparsity: figure({ system: v.optional(idOf(SYSTEMS)) }, ({ system }) => (
    <Chosen label="System" fixed={system} choices={SYSTEMS}>
      {(id) => <Sparsity system={id} />}
    </Chosen>
  )),
  assembly: figure(
    { system: v.optional(idOf(ASSEMBLED)), cells: v.optional(count, 1) },
    ({ system, cells }) => (
      <Chosen label="System" fixed={system} choices={ASSEMBLED}>
        {(id) => <Sparsity system={id} assembledAtFirst={cells} />}
      </Chosen>
    ),
  ),
  iterates: figure(
    { preconditioner: v.optional(idOf(PRECONDITIONERS)), step: v.optional(count, 0) },
    ({ preconditioner, step }) => (
      <Chosen label="Preconditioner" fixed={preconditioner} choices={PRECONDITIONERS}>
        {(id) => <Iterates preconditioner={id} firstStep={step} />}
      </Chosen>
    ),
  ),
  spectrum: figure(
    { system: v.optional(idOf(SYSTEMS)), scaled: v.optional(v.boolean(), false) },
    ({ system, scaled }) => (
      <Chosen label="System" fixed={system} choices={SYSTEMS}>
        {(id) => <Spectrum system={id} scaled={scaled} />}
      </Chosen>
    ),
  ),
  counts: figure({}, () => <Counts />),
  convergence: figure(
    {
      exact: v.optional(v.string()),
      methods: v.optional(v.pipe(v.array(v.string()), v.minLength(1)), ['hybrid']),
      levels: v.optional(v.pipe(count, v.minValue(2), v.maxValue(MOST_LEVELS))),
      error: v.optional(idOf(NORMS)),
    },
    ({ error, ...settings }) => (
      <Chosen label="Error to plot" fixed={error} choices={NORMS}>
        {(id) => <ConvergenceFigure {...settings} norm={id} />}
      </Chosen>
    ),
  ),
};
