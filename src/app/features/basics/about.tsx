import type { ReactNode } from 'react';
import { editScene, useScene } from '../../api.ts';
import { Hint, TextField } from '../../kit/index.tsx';

export default function About(): ReactNode {
  const title = useScene((scene) => scene.title ?? '');
  const description = useScene((scene) => scene.description);
  return (
    <>
      <TextField
        label="Title"
        value={title}
        placeholder="Untitled scene"
        onChange={(text) => editScene({ title: text.trim() || undefined })}
      />
      {description && <Hint>{description}</Hint>}
    </>
  );
}
