import type { ReactNode } from 'react';
import { GALLERY } from '../../../scene/gallery/index.ts';
import type { Scene } from '../../../scene/types.ts';
import { navigate, notify, openScene } from '../../api.ts';
import { Hint } from '../../kit/index.tsx';
import { titleOf } from '../keep/records.ts';
import { EMBEDDED } from '../share/address.ts';
import './gallery.css';

const THUMBNAILS = import.meta.glob<string | undefined>('./thumbnails/*.webp', {
  eager: true,
  import: 'default',
  query: '?no-inline',
});

async function open(scene: Scene): Promise<void> {
  navigate('');
  if ((await openScene(scene)) || !scene.description) return;
  notify(scene.description, { key: 'description', title: titleOf(scene) });
}

export default function GalleryPage(): ReactNode {
  return (
    <>
      <Hint>
        Open a scene and change whatever you like.
        {!EMBEDDED && ' What you were working on stays under File › Recent.'}
      </Hint>
      <ul className="gallery">
        {GALLERY.map(({ id, scene }) => (
          <li key={id}>
            <button onClick={() => open(scene)}>
              <img src={THUMBNAILS[`./thumbnails/${id}.webp`]} alt="" loading="lazy" />
              <strong>{titleOf(scene)}</strong>
              <span className="hint">{scene.description}</span>
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}
