import { lazy } from 'react';
import { currentScene, type Feature, useWorkspace } from '../../api.ts';
import { openFirstScene } from '../../shell/first-scene.ts';
import { NO_SCENE } from '../../state/document.ts';
import { inLesson, IS_TWIN, lessonRoute, lessonUrl, OWN } from './address.ts';
import { CourseButton } from './course-button.tsx';

if (lessonUrl() && !location.hash) {
  history.replaceState(null, '', `#/${lessonRoute(OWN)}`);
  useWorkspace.setState({ route: lessonRoute(OWN) });
}

/** A lesson brings its own scene. The user's is opened when they leave it. */
async function open(): Promise<boolean> {
  if (!inLesson()) return IS_TWIN;
  const unsubscribe = useWorkspace.subscribe(() => {
    if (inLesson()) return;
    unsubscribe();
    // Once the lesson has given back the stage.
    queueMicrotask(() => currentScene() === NO_SCENE && void openFirstScene());
  });
  return true;
}

export default {
  scope: 'any',
  openers: [{ id: 'lesson', order: 0, open }],
  companions: [
    { id: 'twin', applies: () => IS_TWIN, Component: lazy(() => import('./twin/inside.tsx')) },
    { id: 'lesson', applies: inLesson, Component: lazy(() => import('./player.tsx')) },
  ],
  pages: [
    { id: 'course', title: 'Course', Component: lazy(() => import('./contents.tsx')) },
    { id: 'handout', title: 'Handout', Component: lazy(() => import('./handout.tsx')) },
  ],
  widgets: [{ id: 'course', order: 0, place: 'topBar', Component: CourseButton }],
} satisfies Feature;
