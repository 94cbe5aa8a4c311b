// The packets that each channel can carry. This needs neither a solver nor a time limit.
export { analyseTypes, type TypesResult, type TypeViolation } from '../verify/types/types';
