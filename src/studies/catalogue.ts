import { arioliNullSpace } from './arioli/study.ts';
import { kaasschieterToth } from './kaasschieter-toth.ts';
import type { Study } from './types.ts';

/** Every study. The tests and `darcylab reproduce` run this list. */
export const STUDIES: readonly Study[] = [arioliNullSpace, kaasschieterToth];
