import { InputError } from '../../core/errors.ts';
import { formatNumber } from '../../core/format.ts';
import type { TensorField } from '../../elements/tensor-field.ts';
import { boundsOf } from '../../methods/upscaling/bounds.ts';
import { evenTicks, LatticeMaker } from '../../methods/upscaling/lattice.ts';
import { boxAsRing, meanRadii, ringAsBox } from '../../methods/upscaling/well-transform.ts';
import { widenField } from '../build/tensors.ts';
import { suggest } from '../suggest.ts';
import type { BlockTask } from './blocks.ts';
import { BlockGrid, RESAMPLED } from './blocks.ts';
import { bricksFor, subdivide } from './bricks.ts';
import { ROCK, sampleAt, sampledPermeability } from './sampling.ts';
import type { UpscaledBlock } from './types.ts';

/** Bricks along r and φ before refinement, in a plane and in a solid. Along r they grow evenly. */
const BRICKS = { 2: [48, 96], 3: [16, 32] };
/** Unless it is given, the ring's radius is this share of the domain's lesser width. */
const RADIUS_SHARE = 1 / 4;

/** The uniform rock, in the frame r, φ, z, that stands for a ring from a well's bore outwards. */
export async function upscaleRing(task: BlockTask): Promise<UpscaledBlock> {
  const { scene, built, settings, solver, notices } = task;
  const { mesh } = built.problem;
  const well = built.wells.find(({ name }) => name === settings.well);
  if (!well) {
    const known = suggest(
      String(settings.well),
      built.wells.map(({ name }) => name),
      'wells',
    );
    throw new InputError(`well: the scene has no well "${settings.well}". ${known}`);
  }
  const whole = new BlockGrid(mesh);
  const { radius = RADIUS_SHARE * Math.min(whole.sides[0], whole.sides[1]), refine = 0 } = settings;
  if (!(radius > well.radius && Number.isFinite(radius))) {
    throw new InputError(`radius: it must exceed that of the bore, ${formatNumber(well.radius)}.`);
  }

  const solid = mesh.dimension === 3;
  const [radial, round] = BRICKS[solid ? 3 : 2];
  const radii = evenTicks(Math.log(well.radius), Math.log(radius), radial).map(Math.exp);
  const layers = bricksFor(scene.mesh, mesh, whole.walls, settings).within(whole.walls).slice(2);
  const simplex = solid ? 'five-tetrahedra' : ({ cell: 'triangle' } as const);
  const cut = settings.simplices
    ? simplex
    : ({ cell: solid ? 'hexahedron' : 'quadrilateral' } as const);
  const lattice = new LatticeMaker(cut).on([
    subdivide(radii, 2 ** refine),
    evenTicks(0, 2 * Math.PI, round * 2 ** refine),
    ...layers,
  ]);
  const polar = lattice.mesh.cellCentroids;
  const points = polar.map((value, k) => {
    const axis = k % 3;
    if (axis === 2) return value;
    return well.at[axis] + polar[k - axis] * (axis ? Math.sin(value) : Math.cos(polar[k + 1]));
  });
  const reach = mesh.axes.map(() => radius / 2);
  const sample = await sampleAt(mesh, points, reach, solver.pacer);
  if (!sample.kinds.includes(ROCK)) throw new InputError('well: the ring round it holds no rock.');
  notices.push(RESAMPLED);
  if (sample.kinds.some((kind) => kind !== ROCK)) {
    notices.push('The ring reaches beyond the mesh, where the nearest rock is continued.');
  }

  const turned = toPolarFrame(sampledPermeability(mesh, built.permeability, sample), polar);
  const box = await boundsOf({ ...lattice, permeability: ringAsBox(lattice.mesh, turned) }, solver);
  const [lower, upper] = [box.lower, box.upper].map((k) => boxAsRing(k, meanRadii(lattice.mesh)));
  return { centre: well.at, lower, upper, tensor: settings.elements === 'nodal' ? upper : lower };
}

/** Turns each tensor about z by the φ of its point. */
function toPolarFrame(field: TensorField, polar: Float64Array): TensorField {
  if (field.components === 1) return field;
  const { values: k } = widenField(field, 6);
  for (let at = 0; at < k.length; at += 6) {
    const c = Math.cos(polar[at / 2 + 1]);
    const s = Math.sin(polar[at / 2 + 1]);
    const xx = k[at];
    const yy = k[at + 1];
    const xy = k[at + 3];
    const yz = k[at + 4];
    const xz = k[at + 5];
    k[at] = c * c * xx + 2 * c * s * xy + s * s * yy;
    k[at + 1] = s * s * xx - 2 * c * s * xy + c * c * yy;
    k[at + 3] = c * s * (yy - xx) + (c * c - s * s) * xy;
    k[at + 4] = c * yz - s * xz;
    k[at + 5] = c * xz + s * yz;
  }
  return { components: 6, values: k };
}
