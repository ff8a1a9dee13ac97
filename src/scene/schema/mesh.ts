import {
  about,
  between,
  choice,
  finite,
  formula,
  keyed,
  list,
  object,
  oneOf,
  optional,
  planePoint,
  point,
  positive,
  record,
  seed,
  text,
  whole,
} from './parts.ts';

const polygon = list(planePoint, 3);

const joins = optional(
  'Each row makes one of the edges of some named lines, or of those nearest to some points.',
  list(
    list(
      oneOf([text, point], (input) => (typeof input === 'string' ? text : point)),
      2,
    ),
  ),
);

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
  joins,
};

const spacePoint = list(finite, 3, 3);
const polygonFile = object({ file: about('A table of polygons, relative to the scene.', text) });
const polygonList = list(
  object({
    name: optional('It is also a region. "fracture 1", "fracture 2" and so on by default.', text),
    polygon: about('x, y, z of each corner.', list(list(formula, 3, 3), 3)),
    sides: optional('A boundary name for each side, or "".', list(text)),
    aperture: optional('It multiplies permeability and porosity; 1 by default.', formula),
    permeability: optional("Along the fracture, in place of the scene's.", formula),
  }),
  1,
);

const sheetMeshing = {
  cellSize: optional('Edge length to aim for; a twentieth of the box by default.', formula),
  cellSizes: optional('The same for single fractures, by name.', record(formula)),
  meshing: optional(
    'Exact and conforming; each fracture on its own grid; or conforming on voxels.',
    choice(['fitted', 'staircase', 'voxels']),
  ),
  refine: optional('Rounds of halving the cell size.', whole(0)),
  joins,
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
  polygons: {
    polygons: about(
      'Flat fractures in space, with tight rock between them.',
      oneOf([polygonList, polygonFile], (input) =>
        Array.isArray(input) ? polygonList : polygonFile,
      ),
    ),
    box: optional('They are clipped to it.', object({ min: spacePoint, max: spacePoint })),
    divisions: optional('Cuts each quadrilateral into this many boxes each way.', formula),
    ...sheetMeshing,
  },
  network: {
    network: about(
      'Random elliptic fractures in a box, with tight rock between them.',
      object({
        seed,
        count: about('How many are drawn.', formula),
        size: optional('Of the box; 1 along each axis by default.', list(positive, 3, 3)),
        minLength: about('The least diameter.', formula),
        maxLength: optional('The greatest diameter.', formula),
        exponent: optional('Of the power law of diameters; 3.5 by default.', formula),
        aspect: optional('Long axis over short axis; 1 by default.', formula),
      }),
    ),
    ...sheetMeshing,
  },
});
