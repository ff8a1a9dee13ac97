import { lazy } from 'react';
import { type Feature, useWorkspace } from '../../api.ts';
import { inLesson, IS_TWIN, lessonRoute, lessonUrl, OWN } from './address.ts';
import { CourseButton } from './course-button.tsx';

if (lessonUrl() && !location.hash) {
  history.replaceState(null, '', `#/${lessonRoute(OWN)}`);
  useWorkspace.setState({ route: lessonRoute(OWN) });
}

export default {
  // A lesson brings its own scene. The user's is opened when they leave it.
  openers: [{ id: 'lesson', order: 0, open: async () => IS_TWIN || inLesson() }],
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
