// The passes for assertions on state and probes. The editor's engine loads them only for a model that has some.
import { bindModuleChecks } from './moduleChecks';
import { typeProbes } from './probeTypes';
import { checkStateArithmetic } from './stateArithmetic';

export const CHECK_PASSES = { bindModuleChecks, typeProbes, checkStateArithmetic };

export type CheckPasses = typeof CHECK_PASSES;
