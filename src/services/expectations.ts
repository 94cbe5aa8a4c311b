// Checks all the expectations that a model carries: those about one run, and those about every run.
import { compile, type Settings } from '../compile/compile';
import { checksOf } from '../compile/network';
import { pathOf } from '../compile/problems';
import { InputError } from '../model/errors';
import type { Box, Expectation, Model } from '../model/model';
import { lookUp } from '../model/names';
import { routingFailures } from '../noc/routing/check';
import { checkExpectations, type OnProgress, type Outcome } from '../sim/expectations';
import { verify, type Verdict } from '../verify/deadlock/verify';
import { DEFAULT_SECONDS, Budget } from '../analysis/budget';
import { analyseLatency } from '../verify/latency/latency';
import { checkRates, optimiserFor } from '../performance/expectations';
import type { Optimiser } from '../performance/optimisation/program';
import { loadSolver, type Solver } from '../verify/solver/formula';
import { typedDesignOf, type TypedDesign } from '../analysis/typedDesign';
import { describeBox, setOfBoxes } from '../verify/types/boxes';
import { analyseTypes } from '../verify/types/types';
import { deriveInvariants } from './invariants';

/** Loads the solvers that the expectations need, and checks them all. */
export async function testModel(model: Model, settings?: Settings, onProgress?: OnProgress): Promise<Outcome[]> {
  const solver = await loadSolver();
  const optimiser = await optimiserFor(model);
  return checkAllExpectations(model, solver, settings, onProgress, optimiser);
}

/** As `testModel`, with solvers that are loaded already. `optimise` is what `optimiserFor` gives. */
export function checkAllExpectations(
  model: Model,
  solver: Solver,
  settings?: Settings,
  onProgress?: OnProgress,
  optimise?: Optimiser,
): Outcome[] {
  return checkExpectations(model, settings, onProgress, (expectation, own) => {
    const design = typedDesignOf(compile(model, own));
    return [
      ...checkVerdicts(design, solver, expectation),
      ...checkInvariants(design, expectation),
      ...checkLatency(design, solver, expectation),
      ...checkTypes(design, expectation),
      ...(expectation.routing ? routingFailures(model, own, expectation.routing, expectation.seed) : []),
      ...checkRates(model, own, design, expectation, optimise),
    ];
  });
}

function checkVerdicts(design: TypedDesign, solver: Solver, expectation: Expectation): string[] {
  const { cause, deadlock = cause && 'found', assertions } = expectation;
  if (!deadlock && !assertions) return [];
  // Those that nobody asks about could take all the time that there is.
  const isAsked = ({ path }: { path: string }): boolean => Object.hasOwn(assertions ?? {}, path);
  const { network } = design;
  const asked = {
    ...network,
    stateAssertions: network.stateAssertions.filter(isAsked),
    probes: network.probes.filter(isAsked),
  };
  const subjects = new Map(
    checksOf(network).map((check) => ['path' in check ? check.path : pathOf(check.place), check]),
  );
  for (const path of Object.keys(assertions ?? {})) lookUp('assertion or probe', path, subjects);
  const verdict = verify({ ...design, network: asked }, solver, new Budget(DEFAULT_SECONDS));
  return [...checkDeadlock(verdict, deadlock, cause), ...(assertions ? checkAssertions(verdict, assertions) : [])];
}

function checkDeadlock(verdict: Verdict, deadlock: Expectation['deadlock'], cause: Expectation['cause']): string[] {
  if (cause && verdict.blame?.role !== cause)
    return [`Expected the cause "${cause}". ${verdict.blame?.text ?? verdict.text}`];
  return !deadlock || verdict.deadlock === deadlock ? [] : [`Expected the verdict "${deadlock}". ${verdict.text}`];
}

/** A channel holds if all of its assertions do, and fails if one does. */
function checkAssertions({ assertions }: Verdict, expected: NonNullable<Expectation['assertions']>): string[] {
  if (Object.keys(expected).length === 0) return ['"assertions" is empty, so it states nothing to check.'];
  return Object.entries(expected).flatMap(([path, wanted]) => {
    const own = assertions.filter(({ name, channel }) => (name ?? channel) === path);
    const others = own.filter(({ verdict }) => verdict !== wanted);
    if (wanted === 'holds' ? others.length === 0 : others.length < own.length) return [];
    return [`${path}: expected the verdict "${wanted}", got "${others[0].verdict}". ${others[0].text}`];
  });
}

/** Neither the order of the terms nor that of the sides matters. */
function canonical(equation: string): string {
  const sides = equation.split(/(?<![=!<>])=(?!=)/).map((side) => side.replaceAll(' ', '').split('+').sort().join('+'));
  return sides.sort().join('=');
}

function checkInvariants(design: TypedDesign, { invariants }: Expectation): string[] {
  if (!invariants) return [];
  const texts = deriveInvariants(design).map(({ text }) => text);
  const derived = new Set(texts.map(canonical));
  return invariants
    .filter((text) => !derived.has(canonical(text)))
    .map((text) => `Expected the invariant ${text}, got ${texts.join('; ') || 'none'}.`);
}

function checkLatency(design: TypedDesign, solver: Solver, { waits, latency }: Expectation): string[] {
  if (!waits && !latency) return [];
  const { channels, routes } = analyseLatency(design, solver, new Budget(DEFAULT_SECONDS));
  const differs = (what: string, expected: number | null | undefined, actual: number | null): string[] =>
    expected === undefined || expected === actual
      ? []
      : [`${what}: expected ${expected ?? 'none'}, got ${actual ?? 'none'}.`];
  return [
    ...Object.entries(waits ?? {}).flatMap(([path, { bound, exact }]) => {
      const actual = channels[lookUp('channel', path, design.network.channelsByPath)];
      return [
        ...differs(`The bound on ${path}`, bound, actual.bound),
        ...differs(`The exact wait on ${path}`, exact, actual.exact),
      ];
    }),
    ...Object.entries(latency ?? {}).flatMap(([source, sinks]) =>
      Object.entries(sinks).flatMap(([sink, bound]) => {
        const route = routes.find((own) => own.source === source && own.sink === sink);
        if (!route) throw new InputError(`There is no route from a source "${source}" to a sink "${sink}".`);
        return differs(`The bound from ${source} to ${sink}`, bound, route.bound);
      }),
    ),
  ];
}

function checkTypes(design: TypedDesign, expectation: Expectation): string[] {
  if (!expectation.types && !expectation.mistyped) return [];
  const { types = {}, mistyped = [] } = expectation;
  const { space, sets } = design.inference;
  const channelOf = (path: string): number => lookUp('channel', path, design.network.channelsByPath);
  const result = analyseTypes(design, Object.keys(types));
  const isKnown = (box: Box): boolean =>
    Object.entries(box).every(
      ([field, side]) =>
        space.has(field) && side.every((value) => typeof value !== 'string' || space.labels.includes(value)),
    );
  const wrong = result.types.filter(
    ({ at }) => !types[at].every(isKnown) || setOfBoxes(space, types[at]) !== sets[channelOf(at)],
  );
  const expected = new Set(mistyped.map(channelOf));
  const violated = new Set(result.violations.map(({ channel }) => channelOf(channel)));
  const union = (texts: readonly string[]): string => texts.join(' || ') || 'nothing';
  return [
    ...wrong.map(({ at, texts }) => `${at}: expected ${union(types[at].map(describeBox))}, got ${union(texts)}.`),
    ...result.violations.filter(({ channel }) => !expected.has(channelOf(channel))).map(({ message }) => message),
    ...mistyped
      .filter((path) => !violated.has(channelOf(path)))
      .map((path) => `${path}: its type keeps its assertions.`),
  ];
}
