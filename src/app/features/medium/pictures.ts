import { InputError } from '../../../core/errors.ts';
import { encodeBase64 } from '../../../formats/base64.ts';
import type { Scene } from '../../../scene/types.ts';
import { editScene } from '../../api.ts';
import { asOneEdit } from '../model/controls.tsx';
import { withoutKeys } from '../model/measures.ts';

/** Pixels along a stored picture's longer side: finer than most meshes, and light enough to save. */
const LONGEST_SIDE = 512;

/** Any image that the browser decodes, as a PNG on white. */
async function toPng(file: File): Promise<Uint8Array> {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
  } catch {
    throw new InputError(`${file.name}: this browser cannot read it as a picture.`);
  } finally {
    URL.revokeObjectURL(image.src);
  }
  // A drawing in SVG may have no size of its own.
  const sides = [image.naturalWidth, image.naturalHeight].map((side) => side || LONGEST_SIDE);
  const shrink = Math.min(1, LONGEST_SIDE / Math.max(...sides));
  const [width, height] = sides.map((side) => Math.max(1, Math.round(side * shrink)));
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.fillStyle = '#fff';
  context.fillRect(0, 0, width, height);
  context.imageSmoothingQuality = 'high';
  context.drawImage(image, 0, 0, width, height);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}

/** Stores the picture in the scene and has `use` refer to it, in one undo step. */
export async function addPicture(file: File, use: (name: string) => void): Promise<void> {
  const content = encodeBase64(await toPng(file));
  const stem = file.name.replace(/\.[^.]*$/, '');
  let name = `${stem}.png`;
  asOneEdit(() => {
    editScene(({ files = {} }) => {
      for (let k = 2; name in files && files[name] !== content; k++) name = `${stem} ${k}.png`;
      return { files: { ...files, [name]: content } };
    });
    use(name);
  });
}

/** The scene's files without the pictures that it has stopped using. */
export function filesInUse(scene: Scene): Scene['files'] {
  const { files = {}, mesh, permeability, porosity, source } = scene;
  const pictures = Object.keys(files).filter((name) => name.endsWith('.png'));
  const text = pictures.length > 0 ? JSON.stringify([mesh, permeability, porosity, source]) : '';
  const unused = pictures.filter((name) => !text.includes(JSON.stringify(name)));
  if (unused.length === 0) return scene.files;
  return unused.length < Object.keys(files).length ? withoutKeys(files, ...unused) : undefined;
}
