import { Dices, Move, Plus, Zap } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { formatCount } from '../../../core/format.ts';
import { encodeBase64 } from '../../../formats/base64.ts';
import { encodeText } from '../../../formats/text.ts';
import { randomTraces } from '../../../media/traces.ts';
import {
  attempt,
  currentScene,
  editScene,
  hasPlaneMesh,
  useDerived,
  useQuery,
  useResults,
  useScene,
} from '../../api.ts';
import { Button, Facts, Hint, NumberField, Select } from '../../kit/index.tsx';
import { measure } from '../flow/measures.ts';
import { asOneEdit, Fold } from '../model/controls.tsx';
import { domainBox, freshName, rounded, useUnits } from '../model/measures.ts';
import { takeTool } from '../model/steps.ts';
import { SetFields } from './fields.tsx';
import Profile from './profile.tsx';
import {
  addSet,
  currentSets,
  drawTable,
  editFractures,
  kindOf,
  queries,
  setName,
  useChosen,
} from './sets.ts';

/** A longer list would be no use: the tool chooses among the rest. */
const MOST_LISTED = 40;

const COUPLINGS = [
  {
    id: 'conforming',
    label: 'Conforming',
    hint: 'The mesh is cut to fit, and each wall has its own pressure.',
  },
  {
    id: 'compatible',
    label: 'Compatible',
    hint: 'The mesh is cut to fit, with one pressure for both walls. No barriers.',
  },
  {
    id: 'p0',
    label: 'Non-matching P0',
    hint: 'The mesh stays as it is. Each fracture cell meets the mean of the cells that it cuts. No barriers.',
  },
  {
    id: 'p1',
    label: 'Non-matching P1',
    hint: 'The mesh stays as it is. Linear pressures meet along the fracture. No barriers.',
  },
  {
    id: 'naive',
    label: 'Non-matching, naive',
    hint: 'Each cut cell meets the fracture by itself, which locks when the exchange is strong.',
  },
] as const;

const { results: askResults, groups: askGroups } = queries;

/** A plane that dips across a solid, a little off any that is there. */
function addPlane(): void {
  const { min, size } = domainBox();
  const shift = (0.13 * currentSets().length) % 0.4;
  const corners = [
    [0, 0, 0.9],
    [1, 0, 0.45],
    [1, 1, 0.45],
    [0, 1, 0.9],
  ];
  addSet({
    polygon: corners.map((corner) =>
      corner.map((share, i) => rounded(min[i] + size[i] * (share - (i === 2 ? shift : 0)), 10)),
    ),
  });
}

/** They go into the scene as a table, so that one set holds their properties. */
function scatter(count: number): void {
  const { files = {} } = currentScene();
  const taken = currentSets().map(setName);
  // Its rows are numbered, so it has a letter.
  const name =
    [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ']
      .map((letter) => `swarm ${letter}`)
      .find((own) => !taken.includes(own)) ?? freshName('swarm', taken);
  const rows = randomTraces(count, domainBox(), Math.floor(Math.random() * 1e6)).map((ends, k) =>
    [k + 1, ...ends.map((x) => rounded(x, 9))].join(),
  );
  const table = ['FID,START_X,START_Y,END_X,END_Y', ...rows, ''].join('\n');
  asOneEdit(() => {
    editScene({ files: { ...files, [`${name}.csv`]: encodeBase64(encodeText(table)) } });
    addSet({ name, file: `${name}.csv` });
  });
}

async function makeDraggable(file: string): Promise<void> {
  await drawTable(file);
  takeTool('fracture');
}

export default function FractureSection(): ReactNode {
  const { sets = [], coupling = 'conforming' } = useScene((scene) => scene.fractures) ?? {};
  const chosen = useChosen(({ index }) => index);
  const plane = useDerived(hasPlaneMesh);
  const isSolid = useResults(({ model }) => model?.mesh.dimension === 3);
  const hasMarks = useResults(({ model }) => model?.mesh.marks !== undefined);
  const { pressureName } = useUnits();
  const results = useQuery(sets.length > 0 ? askResults : null).value ?? [];
  const groups = useQuery(hasMarks ? askGroups : null, 'problem').value ?? [];
  const free = groups.filter(({ name }) => !results.some((result) => result.name === name));
  const [count, setCount] = useState(100);

  return (
    <>
      {sets.length > 0 && (
        <div>
          {sets.map((set, index) => {
            if (index >= MOST_LISTED && index !== chosen) return null;
            const name = setName(set, index);
            const result = results.find((candidate) => candidate.name === name);
            return (
              <Fold
                key={index}
                label={name}
                note={kindOf(set)}
                open={index === chosen}
                onToggle={(open) => useChosen.setState({ index: open ? index : undefined })}
              >
                {result && result.pressure !== null && (
                  <Facts
                    rows={[
                      [`Mean ${pressureName.toLowerCase()}`, measure(result.pressure, 'pressure')],
                      ['Flow through it', measure(result.throughflow, 'rate')],
                    ]}
                  />
                )}
                {plane && 'file' in set && (
                  <Button icon={Move} onClick={() => void attempt(() => makeDraggable(set.file))}>
                    Turn into drawn fractures
                  </Button>
                )}
                <SetFields {...{ set, index }} />
                {result && plane && <Profile options={{ name }} />}
              </Fold>
            );
          })}
          {sets.length > MOST_LISTED && (
            <Hint>And {formatCount(sets.length - MOST_LISTED)} more: click one with the tool.</Hint>
          )}
        </div>
      )}
      {plane && (
        <>
          <Button icon={Zap} onClick={() => takeTool('fracture')}>
            Draw a fracture
          </Button>
          <Fold label="Many at random">
            <NumberField
              label="Fractures"
              integer
              min={1}
              max={3000}
              value={count}
              onChange={setCount}
            />
            <Button icon={Dices} onClick={() => scatter(count)}>
              Scatter them
            </Button>
          </Fold>
        </>
      )}
      {isSolid && (
        <Button icon={Plus} onClick={addPlane}>
          Add a plane
        </Button>
      )}
      {free.length > 0 && (
        <Select
          label="From the mesh"
          value=""
          choices={[
            { id: '', label: 'Add a group…' },
            { id: '*', label: 'All inner groups' },
            ...free.slice(0, 5 * MOST_LISTED).map(({ name }) => ({ id: name, label: name })),
          ]}
          onChange={(group) => addSet({ group })}
        />
      )}
      {sets.length > 0 ? (
        <>
          <Select
            label="Coupling"
            value={coupling}
            choices={COUPLINGS}
            onChange={(next) => editFractures({ coupling: next })}
          />
          <Hint>{COUPLINGS.find(({ id }) => id === coupling)?.hint}</Hint>
        </>
      ) : (
        <Hint>
          Thin conduits and barriers. Drop a CSV table of them, or a Gmsh mesh that has them.
        </Hint>
      )}
    </>
  );
}
