import { type ReactNode, useCallback } from 'react';
import type { Mesh } from '../../../mesh/types.ts';
import type { CellBalance } from '../../../methods/inspection/element.ts';
import { useQuery, useResults } from '../../api.ts';
import { capitalised, faceWord, partName, signed } from './names.ts';
import { lighting, PartLink } from './part-link.tsx';
import { worker } from './state.ts';
import type { CellReading } from './worker.ts';

export const CELL_TABLES = ['balance', 'M', 'B', 'inverse', 'condensed'] as const;
export type CellTable = (typeof CELL_TABLES)[number];

/** An entry this small against the largest is a zero with rounding on it. */
const ROUNDING = 1e-12;

interface CellProps {
  mesh: Mesh;
  cell: number;
  picture: ReactNode;
  tables: readonly CellTable[];
}

export function CellTables({ mesh, cell, picture, tables }: CellProps): ReactNode {
  const totals = useResults((results) => results.totals);
  // New totals mean new fields.
  const ask = useCallback(
    async () => ({ totals, reading: await worker.readCell(cell) }),
    [cell, totals],
  );
  const { value, stale } = useQuery(ask, 'problem');
  const reading = value?.reading;
  const word = faceWord(mesh);
  const matrices = reading && {
    M: { name: 'M', rows: reading.mass, meaning: 'takes outflows to drops in pressure' },
    B: { name: 'B', rows: reading.divergence, meaning: 'adds up the outflows, for the balance' },
    inverse: { name: 'M⁻¹', rows: reading.inverse, meaning: 'takes drops in pressure to outflows' },
    condensed: {
      name: 'Condensed',
      rows: reading.condensed,
      meaning: `takes ${word} pressures to inflows`,
    },
  };
  return (
    <div className="cell-tables" aria-busy={stale}>
      <div className="cell-picture">
        <h3 aria-live="polite">{capitalised(partName(mesh, { kind: 'cell', index: cell }))}</h3>
        {picture}
      </div>
      {reading &&
        tables.map((table) =>
          table === 'balance'
            ? reading.balance && (
                <Balance key={table} mesh={mesh} reading={reading} balance={reading.balance} />
              )
            : matrices && <Matrix key={table} {...matrices[table]} faces={reading.faces} />,
        )}
    </div>
  );
}

function Balance({
  mesh,
  reading,
  balance,
}: {
  mesh: Mesh;
  reading: CellReading;
  balance: CellBalance;
}): ReactNode {
  const { outflows, elsewhere, source, defect, pressure } = balance;
  const row = (name: string, value: number, digits = 4): ReactNode => (
    <tr>
      <th scope="row">{name}</th>
      <td>
        <data value={value}>{signed(value, digits)}</data>
      </td>
    </tr>
  );
  return (
    <table className="balance" aria-label="Balance">
      <thead>
        <tr>
          <th scope="col">Through</th>
          <th scope="col">Outflow</th>
        </tr>
      </thead>
      <tbody>
        {reading.faces.map((index, k) => (
          <tr key={index}>
            <th scope="row">
              <b className="face-number">{k + 1}</b>{' '}
              <PartLink mesh={mesh} part={{ kind: 'face', index }} />
            </th>
            <td>
              <span
                className="soft"
                title={`Its normal points ${reading.signs[k] > 0 ? 'out of' : 'into'} this cell`}
              >
                {reading.signs[k] > 0 ? 'U' : '−U'} ={' '}
              </span>
              <data value={outflows[k]}>{signed(outflows[k])}</data>
            </td>
          </tr>
        ))}
        {elsewhere !== 0 && row('Wells, storage', elsewhere)}
      </tbody>
      <tfoot>
        {row('Source', source)}
        {row('Sum − source', defect, 2)}
        {row('Pressure', pressure)}
      </tfoot>
    </table>
  );
}

interface MatrixProps {
  name: string;
  meaning: string;
  rows: readonly number[][];
  faces: readonly number[];
}

/** Entries share a power of ten where they would otherwise be long. */
function Matrix({ name, meaning, rows, faces }: MatrixProps): ReactNode {
  const largest = Math.max(...rows.flat().map(Math.abs));
  const decade = Math.floor(Math.log10(largest) + 1e-9);
  const exponent = decade >= -1 && decade < 3 ? 0 : decade;
  const square = rows.length > 1;
  const text = (value: number): string => {
    if (Math.abs(value) <= ROUNDING * largest) return '0';
    const scaled = value / 10 ** exponent;
    return signed(Number(scaled.toFixed(3)) || scaled, Math.abs(scaled) < 1e-3 ? 1 : 3);
  };
  return (
    <table className="matrix" aria-label={name}>
      <caption>
        <strong>{name}</strong>
        {exponent !== 0 && (
          <strong>
            {' '}
            / 10<sup>{signed(exponent)}</sup>
          </strong>
        )}{' '}
        <span className="soft">{meaning}</span>
      </caption>
      <thead>
        <tr>
          <td />
          {faces.map((_, j) => (
            <th key={j} scope="col">
              {j + 1}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, i) => (
          <tr key={i}>
            {square ? <th scope="row">{i + 1}</th> : <td className="corner-cell" />}
            {row.map((value, j) => (
              <td
                key={j}
                data-sign={text(value) === '0' ? 0 : Math.sign(value)}
                {...lighting(
                  (square ? [i, j] : [j]).map((k) => ({ kind: 'face', index: faces[k] })),
                )}
              >
                <data value={value}>{text(value)}</data>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
