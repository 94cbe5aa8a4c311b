// The styles of asynchronous pipeline, side by side. This needs no model.
export { compareStyles, DEFAULT_DELAYS, DEFAULT_STAGES, type StyleComparison } from '../performance/styles';
