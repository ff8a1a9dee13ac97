import { workerOf } from '../../api.ts';
import type * as Worker from './worker.ts';

export const worker = workerOf<typeof Worker>('transport');
