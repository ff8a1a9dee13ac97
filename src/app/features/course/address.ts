import { useWorkspace } from '../../api.ts';

/** Stands in an address for the id of a lesson that came from a file or from `?lesson=URL`. */
export const OWN = 'own';

/** This page is the second scene of a lesson, in a frame of the page that shows the lesson. */
export const IS_TWIN = new URLSearchParams(location.search).has('twin');

export function inLesson(): boolean {
  return useWorkspace.getState().route.startsWith('lesson/');
}

/** `step` counts from 0 here, and from 1 in the address. */
export function lessonRoute(id: string, step = 0): string {
  return `lesson/${id}${step > 0 ? `/${step + 1}` : ''}`;
}

export function parseRoute(route: string): { id: string; step: number } {
  const [, id = '', number] = route.split('/');
  return { id, step: Math.max(1, Math.floor(Number(number)) || 1) - 1 };
}

export function lessonUrl(): string | null {
  return new URLSearchParams(location.search).get('lesson');
}

export function isLessonFile({ name }: File): boolean {
  return /\.(md|markdown)$/i.test(name);
}
