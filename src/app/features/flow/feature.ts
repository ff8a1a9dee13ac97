import { Crosshair, Hash, Route, Ruler, Sparkles, Wind } from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import {
  activeTool,
  type ColourField,
  currentModel,
  type Feature,
  hasPlaneMesh,
} from '../../api.ts';
import { showArrows, showContours, type ViewSetting } from '../../state/view.ts';
import { beginSection, beginTrace } from './gestures.ts';
import type * as Parts from './parts.ts';
import { section, showFlowNet, showParticles, showStreamlines, traces } from './settings.ts';
import { moveView, placeUnder } from './space.ts';

const STAGES = ['plane', 'solid'];

function part(name: keyof typeof Parts): ComponentType {
  return lazy(async () => ({ default: (await import('./parts.ts'))[name] }));
}

/** Switching it on switches off the layers that it would tangle with. */
function replacing(
  layer: ViewSetting<boolean>,
  ...rivals: ViewSetting<boolean>[]
): ViewSetting<boolean> {
  return {
    ...layer,
    set(visible) {
      layer.set(visible);
      if (visible) rivals.forEach((rival) => rival.set(false));
    },
  };
}

function travelField(
  id: string,
  label: string,
  query: 'travelTimes' | 'zones',
  direction: string,
): ColourField {
  const quantity = query === 'zones' ? undefined : 'time';
  return {
    id,
    label,
    scope: 'drive',
    order: 70,
    query: `flow/${query}`,
    needs: 'solution',
    argument: () => direction,
    colourMap: 'viridis',
    quantity,
  };
}

function fillsItsSpace(): boolean {
  const mesh = currentModel()?.mesh;
  return mesh?.axes.length === mesh?.dimension;
}

const flow: Feature = {
  scope: 'flux',
  fields: [
    travelField('timeOfFlight', 'Time of flight', 'travelTimes', 'backward'),
    travelField('timeToExit', 'Time to exit', 'travelTimes', 'forward'),
    travelField('captureZones', 'Capture zones', 'zones', 'forward'),
    travelField('originZones', 'Origin zones', 'zones', 'backward'),
  ],
  layers: [
    {
      id: 'streamlines',
      scope: 'flow',
      label: 'Streamlines',
      icon: Wind,
      order: 31,
      shortcut: 's',
      visible: replacing(showStreamlines, showArrows, showFlowNet),
      Options: part('StreamlineOptions'),
    },
    {
      id: 'particles',
      scope: 'flow',
      label: 'Particles',
      icon: Sparkles,
      order: 32,
      visible: replacing(showParticles, showArrows),
      Options: part('ParticleOptions'),
    },
    {
      id: 'flowNet',
      scope: 'darcy',
      label: 'Flow net',
      icon: Hash,
      order: 33,
      applies: hasPlaneMesh,
      visible: replacing(showFlowNet, showArrows, showContours, showStreamlines),
      Options: part('FlowNetOptions'),
    },
  ],
  overlays: [
    {
      id: 'flow-lines',
      scope: 'flow',
      order: 30,
      Component: part('PlaneLines'),
      applies: () => showStreamlines.get() || showFlowNet.get() || traces.get().length > 0,
    },
    {
      scope: 'flow',
      id: 'particles',
      order: 31,
      Component: part('PlaneParticles'),
      applies: showParticles.get,
    },
    {
      id: 'flow-labels',
      order: 70,
      Component: part('Labels'),
      applies: () => section.get() !== null || traces.get().length > 0,
    },
    {
      id: 'probe',
      scope: 'any',
      order: 90,
      Component: part('Probe'),
      applies: () => activeTool()?.id === 'probe',
    },
  ],
  tools: [
    {
      id: 'trace',
      label: 'Trace',
      icon: Route,
      order: 70,
      shortcut: 't',
      stages: STAGES,
      hint: 'Click to follow the water through a point. Drag its dot to move it, or click the dot to remove it.',
      Options: part('TraceOptions'),
      begin: beginTrace,
    },
    {
      id: 'section',
      label: 'Section',
      icon: Ruler,
      order: 71,
      shortcut: 'x',
      stages: STAGES,
      applies: fillsItsSpace,
      hint: 'Drag a line to see its profile and the flow across it. Shift keeps it straight.',
      begin: beginSection,
    },
    {
      id: 'probe',
      scope: 'any',
      label: 'Probe',
      icon: Crosshair,
      order: 72,
      shortcut: 'i',
      stages: STAGES,
      hint: 'Point anywhere to read the values there.',
      begin: (pointer) =>
        pointer.device === 'mouse' || !placeUnder(pointer) ? moveView(pointer) : {},
    },
  ],
  panels: [{ id: 'flow', label: 'Flow', icon: Wind, order: 40, Component: part('ToolButtons') }],
  sections: [
    {
      id: 'traces',
      panel: 'flow',
      title: 'Traces',
      order: 10,
      Component: part('TraceList'),
      applies: () => traces.get().length > 0,
    },
    {
      id: 'section',
      panel: 'flow',
      title: 'Section',
      order: 20,
      Component: part('SectionResults'),
      applies: () => section.get() !== null,
    },
    {
      id: 'upscaling',
      scope: 'darcy',
      panel: 'flow',
      title: 'Effective permeability',
      order: 30,
      Component: part('Upscaling'),
    },
    {
      id: 'breakthrough',
      panel: 'flow',
      title: 'Breakthrough',
      order: 40,
      Component: part('BreakthroughPlot'),
    },
  ],
};

export default flow;
