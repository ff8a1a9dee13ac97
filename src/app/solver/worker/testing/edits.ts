import { extent } from '../../../../linalg/vector.ts';
import type { BuiltScene } from '../../../../scene/session.ts';
import type { Scene, Stroke } from '../../../../scene/types.ts';

/** Half as fine along each axis. */
export function coarsened(scene: Scene): Scene {
  const { mesh } = scene;
  if ('grid' in mesh) {
    return { ...scene, mesh: { ...mesh, grid: mesh.grid.map((count) => Math.ceil(count / 2)) } };
  }
  if (!('cellSize' in mesh)) return scene;
  return { ...scene, mesh: { ...mesh, cellSize: `2 * (${mesh.cellSize})` } };
}

/** Each call makes one valid gesture on a plane scene, and returns the scenes that it goes through. */
export function randomEdits(start: Scene, built: BuiltScene, random: () => number): () => Scene[] {
  const { mesh } = built.problem;
  const pick = <T>(choices: readonly T[]): T => choices[Math.floor(random() * choices.length)];
  const anyPoint = (): number[] => {
    const cell = Math.floor(random() * mesh.cellCount);
    return [...mesh.cellCentroids.subarray(3 * cell, 3 * cell + 2)];
  };
  const width = Math.sqrt(mesh.cellVolumes.reduce((sum, area) => sum + area));
  const typical = extent(built.rock.values).max;
  const history = [start];

  function stroke(scene: Scene): Scene[] {
    const value = typical * pick([1e-8, 1e-5, 1e-2, 1e3]);
    const grain = { value, ratio: pick([10, 100, 1000]), angle: 180 * random() };
    const paint = pick([{ value }, { value }, grain, { erase: true } as const]);
    const radius = width * (0.01 + 0.1 * random() ** 4);
    const points = [anyPoint()];
    return Array.from({ length: 1 + Math.floor(6 * random()) }, () => {
      const drawn: Stroke = { points: [...points], radius, ...paint };
      points.push(points[points.length - 1].map((x) => x + 0.15 * width * (random() - 0.5)));
      return { ...scene, strokes: [...(scene.strokes ?? []), drawn] };
    });
  }

  function well(scene: Scene): Scene[] {
    const drive = pick([{ rate: -0.01 * typical }, { pressure: random() }]);
    const wells = () => [...(start.wells ?? []), { at: anyPoint(), ...drive }];
    return [0, 1].map(() => ({ ...scene, wells: wells() }));
  }

  function boundary(scene: Scene): Scene[] {
    const robin = { conductance: typical / width, pressure: random() };
    const condition = pick([{ pressure: random() }, { flux: 0 }, { robin }]);
    const name = 'grid' in scene.mesh ? 'ymin' : 'hole1';
    return [{ ...scene, boundary: { ...scene.boundary, [name]: condition } }];
  }

  function parameter(scene: Scene): Scene[] {
    const [name, range] = pick(Object.entries(start.parameters ?? {}));
    const { min, max } = range as { min: number; max: number };
    const value = min + (max - min) * random();
    return [{ ...scene, parameters: { ...scene.parameters, [name]: value } }];
  }

  const undo = (): Scene[] => [pick(history)];
  return () => {
    const gesture = pick([stroke, stroke, stroke, stroke, well, boundary, parameter, undo]);
    const scenes = gesture(history[history.length - 1]);
    history.push(scenes[scenes.length - 1]);
    return scenes;
  };
}
