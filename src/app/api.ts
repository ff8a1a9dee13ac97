/** What a feature uses of the app. Controls are in kit/index.tsx. */
export { inScope, useDerived } from './plugin/registry.ts';
export type * from './plugin/types.ts';
export { cancelSolve, openScene, solveAgain } from './solver/client.ts';
export type {
  BoundaryPiece,
  Failure,
  Model,
  PhysicsModel,
  QueryContext,
} from './solver/protocol.ts';
export { type QueryState, useQuery, workerOf } from './solver/queries.ts';
export { CanvasLayer, type DrawLayer } from './stage/canvas-layer.tsx';
export { currentColouring, fieldName, useColouring } from './stage/colouring.ts';
export { usePointer, useProjection, useStage } from './stage/projection.ts';
export { activeTool } from './stage/stage-input.ts';
export {
  beginGesture,
  cancelGesture,
  currentScene,
  editScene,
  endGesture,
  type SceneFiles,
  useDocument,
  useScene,
} from './state/document.ts';
export { attempt, dismissNotice, notify, notifyError } from './state/notices.ts';
export {
  anyReport,
  currentModel,
  currentPhysics,
  hasPlaneMesh,
  usePhysics,
  useResults,
  useUnit,
} from './state/results.ts';
export {
  camera,
  chooseField,
  colourField,
  sceneWithView,
  useView,
  type ViewSetting,
  viewSetting,
  viewSwitch,
} from './state/view.ts';
export {
  chooseTool,
  closeDialog,
  navigate,
  showDialog,
  showPanel,
  useWorkspace,
} from './state/workspace.ts';
