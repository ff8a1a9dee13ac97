import type { ReactNode } from 'react';
import { GALLERY, SHELVES, shelfOf } from '../../../scene/gallery/index.ts';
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
      {SHELVES.map(({ title }) => (
        <section key={title} className="shelf" aria-label={title}>
          <h3>{title}</h3>
          <ul className="gallery">
            {GALLERY.filter(({ id }) => shelfOf(id) === title).map(({ id, scene }) => (
              <li key={id}>
                <button onClick={() => open(scene)}>
                  <img src={THUMBNAILS[`./thumbnails/${id}.webp`]} alt="" loading="lazy" />
                  <strong>{titleOf(scene)}</strong>
                  <span className="hint">{scene.description}</span>
                </button>
              </li>
            ))}
          </ul>
        </section>
      ))}
    </>
  );
}
