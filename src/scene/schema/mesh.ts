import {
  about,
  between,
  choice,
  finite,
  formula,
  keyed,
  list,
  object,
  optional,
  planePoint,
  point,
  positive,
  seed,
  text,
  whole,
} from './parts.ts';

const polygon = list(planePoint, 3);

const steps = {
  refine: optional('Rounds of uniform refinement.', whole(0)),
  refineNear: optional(
    'Halve the cells near these points, `levels` times.',
    list(object({ at: point, radius: positive, levels: whole(0, 20) })),
  ),
  pinch: optional(
    'Shrinks the edge nearest to `at` to this share of its length.',
    object({ at: planePoint, share: between(1e-10, 1) }),
  ),
  extrude: optional(
    'Stack a plane mesh into a solid.',
    object({ height: positive, layers: whole(1) }),
  ),
};

export const mesh = keyed({
  grid: {
    grid: about('Boxes along each axis.', list(whole(1), 2, 3)),
    size: optional('Length along each axis; 1 by default.', list(positive, 2, 3)),
    cell: optional(
      'Triangles or hexahedra by default.',
      choice(['triangle', 'quadrilateral', 'tetrahedron', 'prism', 'hexahedron']),
    ),
    origin: optional('The lowest corner.', list(finite, 2, 3)),
    diagonal: optional('How squares are cut into triangles.', choice(['up', 'down', 'crisscross'])),
    grading: optional('Last box over first box, along each axis.', list(between(1e-6, 1e6), 2, 3)),
    jitter: optional(
      'Largest random move of an inner node, as a share of a box.',
      between(0, 0.35),
    ),
    seed: optional('Of the jitter.', seed),
    ...steps,
  },
  file: { file: about('A mesh or grid file, relative to the scene.', text), ...steps },
  outline: {
    outline: about('The corners of the domain.', polygon),
    holes: optional('Polygons cut out of it.', list(polygon)),
    regions: optional(
      'Named polygons that the mesh follows.',
      list(object({ name: text, outline: polygon, cellSize: optional('Inside it.', positive) })),
    ),
    cellSize: about('Edge length to aim for; an expression grades it.', formula),
    ...steps,
  },
});
