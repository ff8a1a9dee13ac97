import { arioliNullSpace } from './arioli/study.ts';
import { batistelaEstimator } from './batistela/study.ts';
import { brezinaMortar } from './brezina/study.ts';
import { rozloznikConstraint } from './constraint/study.ts';
import { arioliDualVariables } from './dual-variables/study.ts';
import { duranHdiv } from './duran/study.ts';
import { gomesElasticity } from './elasticity/study.ts';
import { allendesEnriched } from './enriched/study.ts';
import { chaumontFreletHelmholtz } from './helmholtz/study.ts';
import { hoteitMaximumPrinciple } from './hoteit/maximum-principle.ts';
import { hoteitReliability } from './hoteit/reliability.ts';
import { KAASSCHIETER_CG } from './kaasschieter-cg/studies.ts';
import { kaasschieterLayers } from './kaasschieter-mixed/layers.ts';
import { kaasschieterMuskat } from './kaasschieter-mixed/muskat.ts';
import { kaasschieterPhilip } from './kaasschieter-mixed/philip.ts';
import { kaasschieterToth } from './kaasschieter-mixed/toth.ts';
import { fernandoPetrovGalerkin } from './mhm/fernando.ts';
import { harderMhm } from './mhm/harder.ts';
import { pichotMortar } from './pichot/study.ts';
import { barrenecheaFluxRecovery } from './recovery/study.ts';
import { saccoInterface } from './sacco/study.ts';
import { STOKES_STUDIES } from './stokes/studies.ts';
import { trykozkoHomogenisation } from './trykozko/study.ts';
import type { Study } from './types.ts';
import { vohralikPolygons } from './vohralik/study.ts';

/** The studies under the headings of the Reproduce page. */
export const STUDY_TOPICS: Readonly<Record<string, readonly Study[]>> = {
  Solvers: [arioliNullSpace, arioliDualVariables, rozloznikConstraint, ...KAASSCHIETER_CG],
  Accuracy: [
    kaasschieterToth,
    kaasschieterMuskat,
    kaasschieterPhilip,
    kaasschieterLayers,
    hoteitReliability,
    hoteitMaximumPrinciple,
    allendesEnriched,
  ],
  Fractures: [brezinaMortar, vohralikPolygons, pichotMortar],
  'Many scales': [
    trykozkoHomogenisation,
    harderMhm,
    fernandoPetrovGalerkin,
    duranHdiv,
    batistelaEstimator,
    barrenecheaFluxRecovery,
  ],
  'Beyond Darcy': [saccoInterface, ...STOKES_STUDIES, gomesElasticity, chaumontFreletHelmholtz],
};

/** Every study. The tests and `darcylab reproduce` run this list. */
export const STUDIES: readonly Study[] = Object.values(STUDY_TOPICS).flat();
