import type { ReactNode } from 'react';
import { formatCount } from '../../../core/format.ts';
import { useQuery } from '../../api.ts';
import { Callout, ProgressBar } from '../../kit/index.tsx';
import { useMesh } from './hooks.ts';
import { counted, faceWord, signed } from './names.ts';
import { worker } from './state.ts';

const { counts } = worker;
const ENTITIES = [
  ['node', 'cell'],
  ['node', 'edge', 'cell'],
  ['node', 'edge', 'face', 'cell'],
];

/** Euler's formula for the mesh, and the sizes of the systems. */
export function Counts(): ReactNode {
  const mesh = useMesh();
  const { value, error, stale } = useQuery(counts, 'problem');
  if (error) return <Callout tone="error">{error}</Callout>;
  if (!mesh || !value || value.entities.length !== mesh.dimension + 1)
    return <ProgressBar label="Counting" />;
  const word = faceWord(mesh);
  const solid = mesh.dimension === 3;
  const alternating = (terms: string[]): string =>
    terms.reduce((text, term, k) => `${text} ${k % 2 ? '−' : '+'} ${term}`);
  const [faces, cells] = [counted(value.faces, word), counted(value.cells, 'cell')];
  const fluxes = `${faces} − ${formatCount(value.fluxFaces)} with flux given${value.links ? ` + ${counted(value.links, 'link')}` : ''}`;
  const rows = [
    ['Fluxes', fluxes, value.saddle - value.cells],
    ['Saddle point', `fluxes + ${cells}`, value.saddle],
    [
      'Hybridised',
      `${faces} − ${formatCount(value.pressureFaces)} with pressure given`,
      value.hybrid,
    ],
    ['Schur', cells, value.schur],
    ['Divergence-free', `fluxes − ${cells}`, value.divergenceFree],
  ] as const;
  return (
    <div className="inspect stack" aria-busy={stale} data-testid="counts">
      <p className="euler">
        {alternating(
          value.entities.map((count, k) => counted(count, ENTITIES[mesh.dimension - 1][k])),
        )}
        <br />= <strong>{signed(value.characteristic, 9)}</strong> ={' '}
        {alternating([
          counted(value.pieces, 'component'),
          counted(value.holes, solid ? 'tunnel' : 'hole'),
          ...(solid || value.cavities > 0 ? [counted(value.cavities, 'cavity', 'cavities')] : []),
        ])}
      </p>
      <table className="table" aria-label="Unknowns">
        <tbody>
          {rows.map(([name, sum, count]) => (
            <tr key={name}>
              <th scope="row">
                <strong>{name}</strong> {sum}
              </th>
              <td className="key-value">{formatCount(count)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
