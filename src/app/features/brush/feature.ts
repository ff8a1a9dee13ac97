import { Brush, Eraser, Trash2 } from 'lucide-react';
import { activeTool, currentScene, editScene, type Feature } from '../../api.ts';
import { paintGesture } from './gesture.ts';
import { BrushOptions, SizeSlider } from './options.tsx';
import { BrushRing, WetPaint } from './overlays.tsx';
import { brushValue, resizeBrush } from './settings.ts';

const SIZE_STEP = 1.25;

function painting(): boolean {
  const id = activeTool()?.id;
  return id === 'brush' || id === 'eraser';
}

export default {
  tools: [
    {
      id: 'brush',
      order: 10,
      label: 'Brush',
      icon: Brush,
      shortcut: 'b',
      hint: 'Drag to paint the rock, and watch the flow answer.',
      Options: BrushOptions,
      begin: (pointer) =>
        paintGesture(pointer, pointer.alt ? { erase: true } : { value: brushValue() }),
    },
    {
      id: 'eraser',
      order: 20,
      label: 'Eraser',
      icon: Eraser,
      shortcut: 'e',
      hint: 'Drag over paint to bring back the rock beneath.',
      Options: SizeSlider,
      begin: (pointer) => paintGesture(pointer, { erase: true }),
    },
  ],
  overlays: [
    { id: 'wet-paint', order: 10, Component: WetPaint },
    { id: 'brush-ring', order: 90, Component: BrushRing, applies: painting },
  ],
  commands: [
    {
      id: 'clear-paint',
      order: 100,
      menu: 'edit',
      label: 'Remove all paint',
      icon: Trash2,
      applies: () => Boolean(currentScene().strokes?.length),
      run: () => editScene({ strokes: undefined }),
    },
    {
      id: 'smaller-brush',
      order: 200,
      label: 'Smaller brush',
      shortcut: '[',
      run: () => resizeBrush(1 / SIZE_STEP),
    },
    {
      id: 'larger-brush',
      order: 201,
      label: 'Larger brush',
      shortcut: ']',
      run: () => resizeBrush(SIZE_STEP),
    },
  ],
} satisfies Feature;
