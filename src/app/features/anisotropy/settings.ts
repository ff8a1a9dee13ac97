import { viewSwitch } from '../../api.ts';
import { takeTool } from '../model/steps.ts';

export const showEllipses = viewSwitch('ellipses', false);

/** Colour shows only the size of K, so the brush's work is seen in the ellipses. */
export function takeAnisotropyBrush(): void {
  showEllipses.set(true);
  takeTool('anisotropy');
}
