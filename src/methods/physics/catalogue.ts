import type { Physics } from '../../problem/physics.ts';
import { elasticity } from '../elasticity/physics.ts';
import { helmholtz } from '../helmholtz/physics.ts';
import { brinkman, stokes } from '../stokes/physics.ts';
import { transport } from '../transport/physics.ts';

/** Every physics besides Darcy's. The validator, the panels and `darcylab methods` follow this list. */
export const PHYSICS: readonly Physics[] = [transport, stokes, brinkman, elasticity, helmholtz];
