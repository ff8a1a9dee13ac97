/** The feature's components, which load together when the first is shown. */
export { BreakthroughPlot } from './breakthrough-plot.tsx';
export { Labels } from './labels.tsx';
export {
  FlowNetOptions,
  ParticleOptions,
  StreamlineOptions,
  ToolButtons,
  TraceOptions,
} from './options.tsx';
export { PlaneLines, PlaneParticles } from './plane-layers.tsx';
export { Probe } from './probe.tsx';
export { SectionResults } from './section-results.tsx';
export { TraceList } from './trace-list.tsx';
export { Upscaling } from './upscaling.tsx';
