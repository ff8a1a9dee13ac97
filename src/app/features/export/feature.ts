import { Camera } from 'lucide-react';
import { lazy } from 'react';
import { currentModel, type Feature, showDialog } from '../../api.ts';
import { Recorder } from './recorder.tsx';

const PictureDialog = lazy(() => import('./picture-dialog.tsx'));

export default {
  scope: 'any',
  widgets: [{ id: 'recorder', order: 0, place: 'corner', Component: Recorder }],
  commands: [
    {
      id: 'picture',
      order: 110,
      menu: 'file',
      label: 'Picture or clip…',
      icon: Camera,
      applies: () => currentModel() !== undefined,
      run: () => showDialog(PictureDialog),
    },
  ],
} satisfies Feature;
