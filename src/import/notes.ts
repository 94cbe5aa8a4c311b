// The notes that tell users what an import assumed.

/** What the importer can assume, in the order in which users read it. */
const NOTES = {
  sourceRate: 'The format has no rates, so sources are fair with rate 0.1.',
  sinkRate: 'The format has no rates, so sinks are fair with rate 1.',
  arbitration: 'The format names no arbitration, so merges are round-robin.',
  dottedId: 'Names cannot contain dots, so dots in ids became underscores.',
  repeatedLabel: 'Labels that were repeated or had dots were changed, to make names.',
  keywordField: 'Fields named like a keyword of Garland gained an underscore.',
  wckDialect: 'Expressions in the WickedXmas dialect were read as C, without their p_ and ret_ prefixes.',
  truthAsNumber: 'Where numbers and conditions are mixed, 0 is false, other numbers are true, and true is 1.',
  doubleTest: 'A test with two comparisons, such as "x != 2 < 5", requires both of the same field.',
  division: 'A division or remainder that reads a field rounds down, which differs from C for negative operands.',
  droppedFields: 'Functions drop the fields that they do not assign.',
  keptFields: 'Functions keep the fields that they do not assign. WickedXmas does not document this.',
  packetDomain: "Sources emit every field of packet_types. A composite's sources also emit those of the main file.",
  firstOutput: 'Switches send the packets that meet their condition to Out1.',
  portsByOrder: "A composite's ports are its In and Out shapes, in the order of its file.",
  portsById: "A composite's ports are all its sources and sinks, in the order of their ids.",
  optionalPort: "A composite's optional ports without a channel were given the source or sink that they stand for.",
  workcraftExport:
    "This looks like Workcraft's JSON, which leaves out the modes and types of sources. Its .work file has them.",
  addedBound: 'Source fields without an upper bound took theirs from PACKET_TYPE.',
  skippedSpec: 'The "->" specifications of sources were skipped.',
  emptySource: 'Sources without a condition emit tokens.',
  emptyFunction: 'Functions without an expression pass packets unchanged.',
  missingSize: 'Queues without a size hold 2 packets.',
  missingTokenInput: 'Joins that name no token input pass the packet of input 0.',
  swappedJoin: 'Joins with token input 0 had their inputs swapped, because a Garland join passes the packet of i0.',
  roundedOrientation: 'Orientations were rounded to quarter turns.',
  inferredOrientation: 'Orientations 1 to 4 were read as east, south, west and north.',
  ignoredScale: 'The scale of symbols was ignored.',
} as const;

export type Assumption = keyof typeof NOTES;
export type Assumptions = Set<Assumption>;

export function describeAssumptions(made: Assumptions): string[] {
  return (Object.keys(NOTES) as Assumption[]).filter((kind) => made.has(kind)).map((kind) => NOTES[kind]);
}
