export { type FileLoader, SceneFiles } from './files.ts';
export { importMesh } from './mesh.ts';
export { sampleFile } from './sample.ts';
