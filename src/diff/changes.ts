// What a comparison of two models finds.

/**
 * What a change touches, the weightiest first: what the circuit does; what is asked of it; its names and their order,
 * which leave the circuit as it is but can give another seeded run; and its drawing and texts.
 */
export const ASPECTS = ['behaviour', 'checks', 'naming', 'drawing'] as const;
export type Aspect = (typeof ASPECTS)[number];

/** `moved` is for a change of place alone, and `renamed` for a new name, with whatever else changed. */
export type Action = 'added' | 'removed' | 'changed' | 'renamed' | 'moved' | 'reordered';

export type Subject =
  | 'model'
  | 'generator'
  | 'constant'
  | 'type'
  | 'bundle'
  | 'member'
  | 'clock'
  | 'module'
  | 'parameter'
  | 'node'
  | 'input'
  | 'output'
  | 'state'
  | 'variable'
  | 'rule'
  | 'channel'
  | 'assertion'
  | 'probe'
  | 'note'
  | 'frame'
  | 'scenario'
  | 'forced choice'
  | 'expectation'
  | 'wave row'
  | 'marker'
  | 'sweep';

/** A side is missing if it has no such property, and no default for it. */
export interface PropertyChange {
  readonly property: string;
  readonly aspect: Aspect;
  readonly before?: unknown;
  readonly after?: unknown;
}

export interface Change {
  readonly action: Action;
  /** The weightiest that it touches. */
  readonly aspect: Aspect;
  readonly subject: Subject;
  /** The module that it is in or that it is, by its new name if it has one. */
  readonly module?: string;
  /** The bundle of a member. */
  readonly bundle?: string;
  /** The machine of an input, an output, a state, a variable or a rule. */
  readonly machine?: string;
  readonly name?: string;
  readonly oldName?: string;
  /** Of a node. */
  readonly kind?: string;
  /** These tell items of one name apart. */
  readonly for?: string;
  readonly if?: string;
  readonly properties: readonly PropertyChange[];
  /** Its place in its list, from 0, in each model that has it. */
  readonly index?: { readonly before?: number; readonly after?: number };
}

export function weightiest(aspects: readonly Aspect[]): Aspect {
  return ASPECTS.find((aspect) => aspects.includes(aspect)) ?? 'drawing';
}

export function countByAspect(changes: readonly Change[]): Record<Aspect, number> {
  const counts = { behaviour: 0, checks: 0, naming: 0, drawing: 0 };
  for (const { aspect } of changes) counts[aspect]++;
  return counts;
}
