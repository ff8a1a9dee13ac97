import { InputError } from '../../core/errors.ts';
import type { SolveSettings } from '../../methods/solve-problem.ts';
import type { Frame } from '../../problem/time.ts';
import type { FlowFields, Problem } from '../../problem/types.ts';
import type { BuiltScene } from '../builder.ts';
import { cellArrays, namedArrays } from './cell-arrays.ts';

export interface ExportedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What there is to export. A `SceneResult` will do. */
export interface Exportable {
  readonly built: BuiltScene;
  /** Needed by the formats with `needsSolution`. */
  readonly solution?: FlowFields;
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

/** A format that holds the solution. */
function ofSolution(
  ending: string,
  write: (built: BuiltScene, fields: FlowFields) => Promise<Uint8Array>,
): ExportFormat {
  return {
    ending,
    needsSolution: true,
    write({ built, solution }) {
      if (!solution) throw new InputError('there is no solution to export yet.');
      return write(built, solution);
    },
  };
}

/** For the linear system, and the solution that comes back from it. */
export function steadyProblem({ problem, evolution }: BuiltScene): Problem {
  if (!evolution) return problem;
  throw new InputError('a transient scene has no single linear system. Take out its "time".');
}

/** The first whose ending fits is taken. */
export const EXPORT_FORMATS: readonly ExportFormat[] = [
  ofSolution('.vtu', async (built, fields) => {
    const { writeVtu } = await import('../../formats/vtk/write.ts');
    return writeVtu(built.problem.mesh, cellArrays(built, fields), namedArrays(fields, 'node'));
  }),
  ofSolution('.msh', async (built, fields) => {
    const { writeGmsh } = await import('../../formats/gmsh/write.ts');
    const { boundaryMarks } = await import('./boundary-marks.ts');
    const marks = boundaryMarks(built.problem);
    return writeGmsh({ ...built.problem.mesh, marks }, cellArrays(built, fields));
  }),
  ofSolution('faces.csv', async ({ problem }, { flux }) => {
    return (await import('./tables.ts')).facesCsv(problem, flux);
  }),
  ofSolution('.csv', async (built, fields) => {
    return (await import('./tables.ts')).cellsCsv(built.problem.mesh, cellArrays(built, fields));
  }),
  {
    ending: '.pvd',
    needsSolution: false,
    async write(source, name) {
      const { built, solver, signal } = source;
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
