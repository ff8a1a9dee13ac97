import { Download, FolderOpen } from 'lucide-react';
import { lazy } from 'react';
import { attempt, type Feature, showDialog } from '../../api.ts';
import { isLessonFile } from '../course/address.ts';
import { pickFiles } from './picker.ts';

const ExportDialog = lazy(() => import('./export-dialog.tsx'));

async function onFiles(files: File[]): Promise<void> {
  // A lesson has no other files, and among others a Markdown file is only a read-me.
  if (files.length === 1 && isLessonFile(files[0])) {
    return (await import('../course/library.ts')).openLessonFile(files[0]);
  }
  await (await import('./opening.ts')).openFiles(files);
}

export default {
  scope: 'any',
  onFiles,
  commands: [
    {
      id: 'open',
      order: 0,
      menu: 'file',
      label: 'Open…',
      icon: FolderOpen,
      shortcut: 'mod+o',
      run: () => pickFiles((files) => void attempt(() => onFiles(files))),
    },
    {
      id: 'export',
      order: 120,
      menu: 'file',
      label: 'Export…',
      icon: Download,
      shortcut: 'mod+e',
      run: () => showDialog(ExportDialog),
    },
  ],
} satisfies Feature;
