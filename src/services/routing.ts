// A network's routes, its dependency graph, and whether it empties.
export { checkRouting, type RoutingReport } from '../noc/routing/check';
export { FLOOD_CYCLES } from '../noc/routing/evacuation';
