import { expose } from 'comlink';
import { STUDIES, STUDY_TOPICS } from '../../../studies/catalogue.ts';
import { runStudy } from '../../../studies/run-study.ts';
import type { Study, StudyRow } from '../../../studies/types.ts';

/** A study without its code. */
export type Outline = Pick<Study, 'id' | 'title' | 'citation' | 'plots' | 'scene'> & {
  readonly topic: string;
};

const api = {
  outlines: (): Outline[] =>
    Object.entries(STUDY_TOPICS).flatMap(([topic, studies]) =>
      studies.map(({ id, title, citation, plots, scene }) => ({
        id,
        title,
        citation,
        plots,
        scene,
        topic,
      })),
    ),

  async run(id: string, full: boolean, onRow: (row: StudyRow) => void): Promise<StudyRow[]> {
    const study = STUDIES.find((one) => one.id === id);
    if (!study) throw new Error(`There is no study "${id}".`);
    return [...(await runStudy(study, { full, onRow })).rows];
  },
};

export type StudyWorker = typeof api;

expose(api);
