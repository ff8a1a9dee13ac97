import { withPlace } from '../core/errors.ts';
import { readHeader } from './source.ts';
import type { LessonHeader } from './types.ts';

export interface CourseEntry extends LessonHeader {
  /** The file's name, and the lesson's address for good. */
  readonly id: string;
  readonly source: string;
}

const sources = import.meta.glob<string>('./*.md', {
  eager: true,
  query: '?raw',
  import: 'default',
});

/** Every lesson, in the order of teaching. */
export const COURSE: readonly CourseEntry[] = Object.entries(sources)
  .map(([path, source]) => ({
    ...withPlace(path, () => readHeader(source).header),
    id: path.slice('./'.length, -'.md'.length),
    source,
  }))
  .sort((a, b) => a.order - b.order);
