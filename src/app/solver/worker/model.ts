import type { Mesh } from '../../../mesh/types.ts';
import type { BuiltScene } from '../../../scene/session.ts';
import type { Scene } from '../../../scene/types.ts';
import { rangeOf } from '../../../view/fields.ts';
import { cellPermeabilities } from '../../../view/flow-fields.ts';
import { isPlane, planeGeometry } from '../../../view/plane-geometry.ts';
import type { ModelUpdate } from '../protocol.ts';
import { boundaryPieces } from './boundary-pieces.ts';

export function describeModel(scene: Scene, built: BuiltScene, sentMesh?: Mesh): ModelUpdate {
  const { mesh } = built.problem;
  return {
    scene,
    ...(mesh !== sentMesh && { mesh, geometry: isPlane(mesh) ? planeGeometry(mesh) : undefined }),
    boundaries: boundaryPieces(scene, built),
    permeabilityRange: rangeOf(cellPermeabilities(mesh, built.rock), 'log'),
    units: built.units,
  };
}
