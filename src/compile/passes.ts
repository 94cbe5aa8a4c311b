// From a drawn model to a design. The passes run in this order: names and hierarchy are checked, arrays and bundles
// are expanded, instances are flattened into a network, packet types are inferred and laid out, and the kinds'
// equations are lowered to a netlist.
import { Expander } from '../elaborate/expand';
import { TooLarge } from '../elaborate/limits';
import { withoutMarks } from '../elaborate/twins';
import { withVersionNeeded } from '../elaborate/version';
import { findModule, type Model } from '../model/model';
import type { Netlist } from '../netlist/netlist';
import type { LabelCodes, Layout } from '../packets/layout';
import { TooHard } from '../packets/sets/bdd';
import { NOTHING, type PacketType } from '../packets/type';
import type { CheckPasses } from './checkPasses';
import { checkCrossings } from './clocks';
import { warnOfCreditLoops } from './creditLoops';
import { checkBareLoops, checkCycles } from './cycles';
import { checkDeclarations } from './declarations';
import { warnOfEmptyChannels } from './emptyChannels';
import { flatten } from './flatten';
import { checkHierarchy } from './hierarchy';
import { inferTypes, type Inference } from './infer';
import { assignLayouts, labelCodesOf } from './layouts';
import { lower } from './lower';
import type { Network } from './network';
import { warnOfUnstableOffers } from './offers';
import { warnOfOpenOutputs } from './openOutputs';
import { Problems, type Problem } from './problems';
import { valuesWith, type Settings } from './settings';
import { checkNames } from './structure';
import { checkSwitchRanges } from './switchRanges';
import { checkFields } from './typeChecks';
import { checkTypedPorts } from './typedPorts';
import { checkTypeRules } from './typeRules';
import { warnOfUnusedLabels } from './unusedLabels';
import { checkVariableRanges, rangeAssertion } from './variableRanges';

/** A model without errors, ready for any back end. `types` and `layouts` are by channel. */
export interface Design {
  readonly model: Model;
  readonly network: Network;
  readonly types: readonly PacketType[];
  readonly labelCodes: LabelCodes;
  readonly layouts: readonly Layout[];
  readonly netlist: Netlist;
}

export interface Compilation {
  readonly problems: readonly Problem[];
  /** As far as they could be worked out, errors or not. */
  readonly network?: Network;
  readonly types?: readonly PacketType[];
  /** The sets behind the types. They are no part of the design, so that a run does not keep them alive. */
  readonly inference?: Inference;
  /** Only if there is no error. */
  readonly design?: Design;
}

/** Whether a module has assertions on state or probes. */
export function needsCheckPasses({ modules }: Model): boolean {
  return modules.some(({ assert = [], probes = [] }) => assert.length + probes.length > 0);
}

/** As `compile`, for a caller that loads `checks` only for a model that needs them. */
export function compileWith(checks: CheckPasses | undefined, drawn: Model, settings: Settings = {}): Compilation {
  if (!checks && needsCheckPasses(drawn)) throw new Error('Internal error: the code for probes has not been loaded.');
  const model = withoutMarks(withVersionNeeded(drawn));
  const problems = new Problems(model.version > 1);
  checkNames(model, problems);
  const top = findModule(model, model.top);
  if (top && !problems.hasErrors) checkHierarchy(model, top, problems);
  if (!top || problems.hasErrors) return { problems: problems.list() };

  const { constants, params } = valuesWith(model, top, settings);
  try {
    const expander = new Expander(model, constants);
    checkDeclarations(expander, problems);
    const network = flatten(expander, top, params, problems, checks);
    const result = compileNetwork(model, network, problems, checks);
    return { ...result, problems: problems.list() };
  } catch (error) {
    const message = limitMessage(error);
    if (message === undefined) throw error;
    const at = (error instanceof TooLarge && error.at) || { module: top.name };
    problems.error('limit', { ...at, instance: at.module === top.name ? '' : at.module }, message);
    return { problems: problems.list() };
  }
}

/** Undefined for an error that is no limit of the model's size. */
function limitMessage(error: unknown): string | undefined {
  if (error instanceof TooLarge) return error.message;
  if (error instanceof TooHard)
    return 'The packets have too many fields, or too intricate relations between them, to infer their types.';
  if (isStackOverflow(error)) return 'The model is nested or chained too deeply to compile.';
  if (error instanceof RangeError) return `Compiling the model went past a limit: ${error.message}`;
  return undefined;
}

/** Browsers differ in how they report it. */
function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/i.test(error.message);
}

/** A decision diagram's depth grows with the fields of a packet, and with hundreds it outgrows the call stack. */
function onPacketSets<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw isStackOverflow(error) ? new TooHard() : error;
  }
}

function compileNetwork(
  model: Model,
  network: Network,
  problems: Problems,
  checks?: CheckPasses,
): Omit<Compilation, 'problems'> {
  if (!problems.hasErrors) checkBareLoops(network, problems);
  checkCrossings(network, problems);

  const inference = onPacketSets(() => inferTypes(network));
  reportFaults(inference, problems);
  const types = onPacketSets(() => inference.sets.map((set) => inference.space.typeOf(set)));
  checkFields(network, types, problems);
  const typesLeftToRun = checkTypedPorts(network, inference, problems);
  checkTypeRules(network, inference, problems);
  const probes = onPacketSets(() => checks?.typeProbes(network, inference, problems) ?? []);
  const rangesLeftToRun = checkSwitchRanges(network, inference, problems);
  const variableRanges = checkVariableRanges(network, inference, problems);

  // Combinational cycles do not depend on data. So a model with errors is lowered without data, and they are found too.
  const sound = !problems.hasErrors;
  const usable = sound ? types : types.map(() => NOTHING);
  const labelCodes = labelCodesOf(usable);
  const layouts = assignLayouts(network, usable, labelCodes);
  const netlist = lower(network, usable, layouts);
  checkCycles(network, netlist, problems);

  if (sound) {
    onPacketSets(() => checks?.checkStateArithmetic(network, netlist, problems));
    warnOfUnstableOffers(network, types, problems);
    onPacketSets(() => warnOfOpenOutputs(network, inference, problems));
    warnOfCreditLoops(network, types, problems);
    warnOfEmptyChannels(network, types, problems);
    warnOfUnusedLabels(network, new Set([...labelCodes.values()].flat()), problems);
  }
  const checked = {
    ...network,
    probes,
    stateAssertions: [...network.stateAssertions, ...variableRanges.map((range) => rangeAssertion(network, range))],
    assertions: [...network.assertions, ...typesLeftToRun, ...rangesLeftToRun],
  };
  const design = problems.hasErrors ? undefined : { model, network: checked, types, labelCodes, layouts, netlist };
  return { network: checked, types, inference, design };
}

/** Reports the expressions that make no sense for the packets that reach them. */
function reportFaults({ exact, faults }: Inference, problems: Problems): void {
  const caveat = exact ? '' : ' (Some sets of packets were too costly to follow exactly, and were widened.)';
  for (const [{ place }, { origin, message }] of faults)
    problems.error('type-error', { ...place, ...origin }, message + caveat);
}
