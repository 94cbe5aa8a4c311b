// Edits of the scenario. Whether a forced packet is one that its source can send is checked when the scenario is run.
import type { Forcing, Model } from '../model/model';
import { grouped } from '../model/names';
import { timeUnit } from '../model/time';
import { samePacket } from '../packets/conditions';
import { checkStorable, EditError, nonEmpty, patch } from './change';
import { pathExists, withScenario } from './paths';

export type Choices = Pick<Forcing, 'oracle' | 'packet'>;

/** The file has a line for each forced cycle. */
const MAX_HELD = 10_000;

/** Cycles in a row, both ends included, in which the same is forced of a node. */
export interface Stretch extends Choices {
  readonly node: string;
  readonly first: number;
  readonly last: number;
}

function checkWhole(what: string, value: number): void {
  if (!Number.isSafeInteger(value) || value < 0) throw new EditError(`${what} is a whole number, 0 or more.`);
}

/** What is forced of a node, by path, in a cycle. */
export function forcedAt(model: Model, node: string, cycle: number): Choices {
  const own = model.scenario?.forced?.filter((forcing) => forcing.node === node && forcing.cycle === cycle) ?? [];
  return {
    oracle: own.find(({ oracle }) => oracle !== undefined)?.oracle,
    packet: own.find(({ packet }) => packet !== undefined)?.packet,
  };
}

/** The list is kept by cycle and then by path, so that the file does not depend on the order of the edits. */
function withChoices(model: Model, node: string, cycle: number, { oracle, packet }: Choices): Model {
  const old = forcedAt(model, node, cycle);
  const keepsPacket = old.packet && packet ? samePacket(old.packet, packet) : old.packet === packet;
  if (old.oracle === oracle && keepsPacket) return model;
  const forced = model.scenario?.forced?.filter((forcing) => forcing.node !== node || forcing.cycle !== cycle) ?? [];
  if (oracle !== undefined || packet !== undefined) {
    const later = forced.findIndex((other) => other.cycle > cycle || (other.cycle === cycle && other.node > node));
    forced.splice(later < 0 ? forced.length : later, 0, patch<Forcing>({ cycle, node }, { oracle, packet }));
  }
  return withScenario(model, { forced: nonEmpty(forced) });
}

/** Forces a node's oracle bit, its next packet or both. What is not given stays as it is. */
export function force(model: Model, node: string, cycle: number, { oracle, packet }: Choices): Model {
  checkWhole('A cycle', cycle);
  if (!pathExists(model, node, 'node')) throw new EditError(`There is no node "${node}".`);
  Object.values(packet ?? {}).forEach(checkStorable);
  const old = forcedAt(model, node, cycle);
  return withChoices(model, node, cycle, { oracle: oracle ?? old.oracle, packet: packet ?? old.packet });
}

/** Takes back one of a node's choices in a cycle, or both. */
export function unforce(model: Model, node: string, cycle: number, choice?: keyof Choices): Model {
  return withChoices(model, node, cycle, choice ? { ...forcedAt(model, node, cycle), [choice]: undefined } : {});
}

function checkLength(model: Model, length: number): void {
  if (Number.isInteger(length) && length >= 1 && length <= MAX_HELD) return;
  const range = `1 to ${grouped(MAX_HELD)} ${timeUnit(model)}s`;
  throw new EditError(`A choice holds for ${range} at a time. For longer, set the mode.`);
}

function inFileOrder(a: Forcing, b: Forcing): number {
  return a.cycle - b.cycle || Number(a.node > b.node) - Number(a.node < b.node);
}

/** Forces a node's oracle bit from one cycle to another, both included, or with undefined frees it. Packets stay. */
export function forceRange(
  model: Model,
  node: string,
  first: number,
  last: number,
  oracle: boolean | undefined,
): Model {
  checkWhole('A cycle', first);
  if (oracle !== undefined) checkLength(model, last - first + 1);
  if (!pathExists(model, node, 'node')) throw new EditError(`There is no node "${node}".`);
  const old = model.scenario?.forced ?? [];
  const isInRange = (forcing: Forcing): boolean =>
    forcing.node === node && first <= forcing.cycle && forcing.cycle <= last;
  const byCycle = new Map<number, Forcing>();
  for (const { cycle, packet } of old.filter(isInRange)) if (packet) byCycle.set(cycle, { cycle, node, packet });
  if (oracle !== undefined) {
    for (let cycle = first; cycle <= last; cycle++) {
      byCycle.set(cycle, patch<Forcing>({ cycle, node, oracle }, { packet: byCycle.get(cycle)?.packet }));
    }
  }
  const forced = [...old.filter((forcing) => !isInRange(forcing)), ...byCycle.values()].sort(inFileOrder);
  if (JSON.stringify(forced) === JSON.stringify(old)) return model;
  return withScenario(model, { forced: nonEmpty(forced) });
}

/** The scenario's forcings by their first cycle, with a node's equal oracle bits in a row as one. Packets stand alone. */
export function stretchesOf(forced: readonly Forcing[]): Stretch[] {
  const stretches: Stretch[] = [];
  /** By node: the place of its latest stretch of oracle bits. */
  const latest = new Map<string, number>();
  for (const { cycle, node, oracle, packet } of forced.toSorted(inFileOrder)) {
    if (oracle !== undefined) {
      const place = latest.get(node);
      if (place !== undefined && stretches[place].last === cycle - 1 && stretches[place].oracle === oracle) {
        stretches[place] = { ...stretches[place], last: cycle };
      } else {
        latest.set(node, stretches.length);
        stretches.push({ node, first: cycle, last: cycle, oracle });
      }
    }
    if (packet) stretches.push({ node, first: cycle, last: cycle, packet });
  }
  return stretches;
}

/** The cycles around this one in which a node's oracle bit is forced to the same value. */
export function stretchAt(model: Model, node: string, cycle: number): Stretch | undefined {
  const own = model.scenario?.forced?.filter((forcing) => forcing.node === node) ?? [];
  return stretchesOf(own).find(({ first, last, oracle }) => oracle !== undefined && first <= cycle && cycle <= last);
}

/** Makes the oracle bit that is forced in a cycle hold for just so many cycles from there on. */
export function holdFor(model: Model, node: string, cycle: number, length: number): Model {
  const stretch = stretchAt(model, node, cycle);
  if (!stretch) throw new EditError(`The choice of "${node}" is not forced in ${timeUnit(model)} ${grouped(cycle)}.`);
  checkLength(model, length);
  const last = cycle + length - 1;
  if (last < stretch.last) return forceRange(model, node, last + 1, stretch.last, undefined);
  return forceRange(model, node, cycle, last, stretch.oracle);
}

/** Takes back every forcing from a cycle on. The seed stays. */
export function clearForcings(model: Model, from = 0): Model {
  return withScenario(model, { forced: nonEmpty(model.scenario?.forced?.filter(({ cycle }) => cycle < from)) });
}

/** With undefined, the default seed applies. */
export function setSeed(model: Model, seed: number | undefined): Model {
  if (seed !== undefined) checkWhole('A seed', seed);
  if (seed === model.scenario?.seed) return model;
  // The seed stands first in the file, whenever it was set.
  return patch(model, { scenario: nonEmpty(patch({}, { seed, forced: model.scenario?.forced })) });
}
