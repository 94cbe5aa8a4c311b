// What makes one route better than another. A cost of 1 is one unit of plain wire.

export const MIN_STUB = 10;
/** Leaves room for an arrowhead. */
export const FULL_STUB = 20;
/** Obstacles are given this much room, and then more to reach the grid. */
export const CLEARANCE = 7;
/** Parallel wires closer than this read as one. */
export const WIRE_GAP = 6;

export const BEND = 40;
export const CROSSING = 50;
export const SHORT_START_STUB = 4;
export const SHORT_END_STUB = 25;
/** Small enough only to break ties, in favour of bends halfway between the ends. */
export const OFF_CENTRE = 1;
/** For reaching a via point from the side on which the wire has to leave it. */
export const DOUBLING_BACK = 400;

export const NEAR_OBSTACLE_PER_UNIT = 2;
/** For each step on top of another wire or through an obstacle. It outweighs any sensible detour. */
export const COLLISION = 5000;
export const ON_WIRE_PER_UNIT = 20;
export const IN_OBSTACLE_PER_UNIT = 200;
