import { useEffect, useMemo } from 'react';
import { create } from 'zustand';
import { InputError, messageOf } from '../../../core/errors.ts';
import { COURSE } from '../../../lessons/catalogue.ts';
import { parseLesson } from '../../../lessons/parse.ts';
import { MAX_LESSON_LENGTH } from '../../../lessons/source.ts';
import type { Lesson } from '../../../lessons/types.ts';
import { suggest } from '../../../scene/suggest.ts';
import { attempt, navigate, useWorkspace } from '../../api.ts';
import { download } from '../../solver/files.ts';
import { pickFiles } from '../files/picker.ts';
import { lessonRoute, lessonUrl, OWN } from './address.ts';

/** Has neither while the lesson is fetched. */
export interface Found {
  readonly lesson?: Lesson;
  readonly fault?: string;
}

const STORAGE_KEY = 'darcylab.lesson';

const useOwn = create<{ name?: string; source?: string; fault?: string }>(() => ({}));

export function pickLessonFile(): void {
  pickFiles(([file]) => void attempt(() => file && openLessonFile(file)));
}

export async function openLessonFile(file: File): Promise<void> {
  if (file.size > MAX_LESSON_LENGTH) {
    throw new InputError(`${file.name}: a lesson may have up to ${MAX_LESSON_LENGTH / 1e6} MB.`);
  }
  const own = { name: file.name, source: await file.text() };
  const url = new URL(location.href);
  url.searchParams.delete('lesson');
  history.replaceState(null, '', url);
  useOwn.setState(own, true);
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(own));
  } catch {
    // Then a reload asks for the file again.
  }
  // An author who opens the next draft stays on the step that they were looking at.
  if (!useWorkspace.getState().route.startsWith(lessonRoute(OWN))) navigate(lessonRoute(OWN));
}

async function recallOwn(): Promise<{ name: string; source: string }> {
  const name = lessonUrl();
  if (name) {
    const url = new URL(name, location.href);
    if (!/^https?:$/.test(url.protocol)) throw new InputError('A lesson needs a web address.');
    return { name, source: new TextDecoder().decode(await download(url)) };
  }
  const stored = sessionStorage.getItem(STORAGE_KEY);
  if (!stored) throw new InputError('This lesson came from a file. Open that file again.');
  return JSON.parse(stored);
}

function parsed(name: string, source: string): Found {
  try {
    return { lesson: parseLesson(source) };
  } catch (error) {
    return { fault: `${name}, ${messageOf(error)}` };
  }
}

export function useLesson(id: string): Found {
  const own = useOwn();
  useEffect(() => {
    if (id !== OWN || useOwn.getState().source !== undefined) return;
    recallOwn().then(
      (recalled) => useOwn.setState((now) => (now.source === undefined ? recalled : now), true),
      (error: unknown) => useOwn.setState({ fault: messageOf(error) }),
    );
  }, [id]);
  return useMemo(() => {
    if (id === OWN) return own.source === undefined ? own : parsed(own.name ?? '', own.source);
    const entry = COURSE.find((lesson) => lesson.id === id);
    if (entry) return parsed(`${id}.md`, entry.source);
    const ids = COURSE.map((lesson) => lesson.id);
    return { fault: `There is no lesson "${id}". ${suggest(id, ids, 'lessons')}` };
  }, [id, own]);
}
