import { arioliNullSpace } from './arioli/study.ts';
import { KAASSCHIETER_CG } from './kaasschieter-cg/studies.ts';
import { kaasschieterToth } from './kaasschieter-toth.ts';
import type { Study } from './types.ts';

/** Every study. The tests and `darcylab reproduce` run this list. */
export const STUDIES: readonly Study[] = [arioliNullSpace, ...KAASSCHIETER_CG, kaasschieterToth];
