import {
  nearestPiece,
  pointInSpace,
  type SkeletonPicture,
} from '../../../view/skeleton/picture.ts';
import { chooseField, currentModel, currentPhysics, useView } from '../../api.ts';
import { askPicture } from './answers.ts';
import { type BasisChoice, chosenBasis } from './settings.ts';

/** The whole solution's marks would be taken for those of the basis function. */
const RIVALS = ['contours', 'arrows', 'streamlines', 'flowNet', 'particles', 'deformed'];
const COLOURS = ['field', 'range', 'colourMap'];

/** What the view had of those before a basis function was chosen. */
let setAside: Record<string, unknown> = {};

/** What a basis function bends round: the rock, or else the first material that can be painted. */
function mediumField(): string | undefined {
  const physics = currentPhysics();
  if (!physics || physics.scopes.rock) return 'permeability';
  const material = physics.coefficients.find(({ brush }) => brush !== undefined);
  return material && `coefficients.${material.id}`;
}

export function showBasis(choice: BasisChoice): void {
  if (!chosenBasis.get()) {
    const view = useView.getState();
    setAside = Object.fromEntries([...RIVALS, ...COLOURS].map((key) => [key, view[key]]));
    useView.setState(Object.fromEntries(RIVALS.map((key) => [key, false])));
    const medium = mediumField();
    if (medium) chooseField(medium);
  }
  chosenBasis.set(choice);
}

export function hideBasis(): void {
  const view = Object.entries({ ...useView.getState(), ...setAside, basis: undefined });
  useView.setState(Object.fromEntries(view.filter(([, value]) => value !== undefined)), true);
  setAside = {};
}

export interface Place {
  readonly piece: number;
  readonly unknown: number;
  /** Of the piece's unknowns. */
  readonly count: number;
}

export function placeOf(picture?: SkeletonPicture, choice?: BasisChoice | null): Place | undefined {
  const mesh = currentModel()?.mesh;
  const piece = picture && choice && mesh && nearestPiece(picture, pointInSpace(mesh, choice.at));
  if (!picture || typeof piece !== 'number' || piece < 0) return undefined;
  const count = picture.pieces[piece].unknownCount;
  return { piece, count, unknown: Math.min(choice?.unknown ?? 0, count - 1) };
}

/** Goes round the unknowns of the chosen piece, or round the pieces that have any. */
export async function stepBasis(what: 'unknown' | 'piece', by: 1 | -1): Promise<void> {
  const picture = await askPicture();
  const choice = chosenBasis.get();
  const place = placeOf(picture, choice);
  if (choice && place && what === 'unknown') {
    return showBasis({ ...choice, unknown: (place.unknown + place.count + by) % place.count });
  }
  const open = picture?.pieces.filter(({ unknownCount }) => unknownCount > 0) ?? [];
  const next = picture && place ? open.indexOf(picture.pieces[place.piece]) + by : open.length >> 1;
  const centre = open.at(next % open.length)?.centre;
  const axes = currentModel()?.mesh.axes;
  if (centre && axes) showBasis({ ...choice, at: axes.map((axis) => centre[axis]) });
}
