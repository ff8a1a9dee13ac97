import { InputError } from '../../core/errors.ts';
import type { DataArray } from '../../formats/dataset.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { SolveSettings } from '../../methods/solve-problem.ts';
import type { Frame } from '../../problem/time.ts';
import type { FlowFields, Problem } from '../../problem/types.ts';
import type { BuiltScene } from '../builder.ts';
import { requireDarcy } from '../physics/choice.ts';
import { flowOf } from '../physics/summary.ts';
import { type AnyResult, isPhysicsResult } from '../session.ts';
import { cellArrays, namedArrays } from './cell-arrays.ts';
import { physicsCellArrays, physicsNodeArrays, type SolvedPhysics } from './physics-arrays.ts';

export interface ExportedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What there is to export. A `SceneResult` will do. */
export interface Exportable {
  readonly built: BuiltScene;
  /** Needed by the formats with `needsSolution`. */
  readonly solution?: FlowFields;
  /** In its place, for a physics other than Darcy's. */
  readonly physics?: SolvedPhysics;
  /** Of a transient scene. */
  readonly frames?: readonly Frame[];
  /** For the formats that solve by themselves. */
  readonly solver?: SolveSettings;
  readonly signal?: AbortSignal;
}

export interface ExportFormat {
  /** How the file's name ends. */
  readonly ending: string;
  readonly needsSolution: boolean;
  /** One file's content, or several files. */
  write(source: Exportable, name: string): Promise<Uint8Array | ExportedFile[]>;
}

export function exportable(result: AnyResult): Exportable {
  return isPhysicsResult(result) ? { built: result.built, physics: result } : result;
}

/** What the formats of mesh and solution write, whatever the physics. */
interface Contents {
  readonly problem: Problem;
  readonly flux?: Float64Array;
  onCells(): DataArray[];
  onNodes(): DataArray[];
}

function contentsOf({ built, solution, physics }: Exportable): Contents {
  if (physics) {
    return {
      problem: { ...built.problem, namedBoundaries: physics.problem.namedBoundaries },
      flux: flowOf(built, physics.problem, physics.solution)?.fields.flux,
      onCells: () => physicsCellArrays(physics),
      onNodes: () => physicsNodeArrays(physics),
    };
  }
  if (!solution) throw new InputError('there is no solution to export yet.');
  return {
    problem: built.problem,
    flux: solution.flux,
    onCells: () => cellArrays(built, solution),
    onNodes: () => namedArrays(solution, 'node'),
  };
}

/** A format that holds the solution. */
function ofSolution(
  ending: string,
  write: (contents: Contents) => Promise<Uint8Array>,
): ExportFormat {
  return { ending, needsSolution: true, write: (source) => write(contentsOf(source)) };
}

/** A format that holds the cells of the fractures. */
function ofFractures(
  ending: string,
  writer: () => Promise<(mesh: Mesh, arrays: DataArray[]) => Uint8Array>,
): ExportFormat {
  return {
    ending,
    needsSolution: true,
    async write(source, name) {
      const { built, solution } = source;
      // Without fractures, such a name is like any other.
      if (!built.problem.fractures) return exportFormat(ending.slice(-4)).write(source, name);
      const { mesh, arrays } = (await import('./fractures.ts')).fractureCells(built, solution);
      return (await writer())(mesh, arrays);
    },
  };
}

function darcyOnly({ physics }: BuiltScene, what: string): void {
  requireDarcy({ physics: physics?.problem.physics.id }, what);
}

/** For the linear system, and the solution that comes back from it. */
export function steadyProblem(built: BuiltScene): Problem {
  const { problem, evolution } = built;
  darcyOnly(built, 'the linear system');
  if (!evolution) return problem;
  throw new InputError('a transient scene has no single linear system. Take out its "time".');
}

/** The first whose ending fits is taken. */
const EXPORT_FORMATS: readonly ExportFormat[] = [
  ofFractures('fractures.vtu', async () => (await import('../../formats/vtk/write.ts')).writeVtu),
  ofFractures('fractures.csv', async () => (await import('./tables.ts')).cellsCsv),
  ofSolution('.vtu', async ({ problem, onCells, onNodes }) => {
    const { writeVtu } = await import('../../formats/vtk/write.ts');
    return writeVtu(problem.mesh, onCells(), onNodes());
  }),
  ofSolution('.msh', async ({ problem, onCells }) => {
    const { writeGmsh } = await import('../../formats/gmsh/write.ts');
    const { boundaryMarks } = await import('./boundary-marks.ts');
    const marks = boundaryMarks(problem);
    const fractured =
      problem.fractures && (await import('./fractures.ts')).withFractureMarks(problem, marks);
    return writeGmsh({ ...problem.mesh, marks, ...fractured }, onCells());
  }),
  ofSolution('faces.csv', async ({ problem, flux }) => {
    if (!flux) throw new InputError('the table of faces lists a flow, and this physics has none.');
    return (await import('./tables.ts')).facesCsv(problem, flux);
  }),
  ofSolution('.csv', async ({ problem, onCells }) => {
    return (await import('./tables.ts')).cellsCsv(problem.mesh, onCells());
  }),
  {
    ending: '.pvd',
    needsSolution: false,
    async write(source, name) {
      const { built, solver, signal } = source;
      darcyOnly(built, 'a series of iterates');
      const { frameSeries, iterateSeries } = await import('./series.ts');
      if (built.evolution) return frameSeries(source, built.evolution, name);
      return iterateSeries(built, name, solver, signal);
    },
  },
  {
    ending: '.mtx',
    needsSolution: false,
    async write({ built }, name) {
      const { writeMarketMatrix, writeMarketVector } =
        await import('../../formats/matrix-market.ts');
      const { matrix, load } = (await import('./linear-system.ts')).linearSystem(
        steadyProblem(built),
      );
      return [
        { name, bytes: writeMarketMatrix(matrix) },
        { name: name.replace(/\.mtx$/i, '_b.mtx'), bytes: writeMarketVector(load) },
      ];
    },
  },
  {
    ending: '.petsc',
    needsSolution: false,
    async write({ built }) {
      const { writePetscSystem } = await import('../../formats/petsc.ts');
      const { matrix, load } = (await import('./linear-system.ts')).linearSystem(
        steadyProblem(built),
      );
      return writePetscSystem(matrix, load);
    },
  },
];

/** Call before a long solve, so that a misspelt name costs nothing. */
export function exportFormat(fileName: string): ExportFormat {
  const format = EXPORT_FORMATS.find(({ ending }) => fileName.toLowerCase().endsWith(ending));
  if (format) return format;
  const endings = EXPORT_FORMATS.map(({ ending }) => ending).join(', ');
  throw new InputError(`cannot write "${fileName}": the name must end in one of ${endings}.`);
}

/** The file that `fileName` asks for by its ending, and then any that go with it. */
export async function exportResult(source: Exportable, fileName: string): Promise<ExportedFile[]> {
  const written = await exportFormat(fileName).write(source, fileName);
  return Array.isArray(written) ? written : [{ name: fileName, bytes: written }];
}
