// Edits of the scenario. Whether a forced packet is one that its source can send is checked when the scenario is run.
import type { Forcing, Model } from '../model/model';
import { samePacket } from '../packets/conditions';
import { checkStorable, EditError, nonEmpty, patch } from './change';
import { pathExists, withScenario } from './paths';

export type Choices = Pick<Forcing, 'oracle' | 'packet'>;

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
  if (old.oracle === oracle && (old.packet && packet ? samePacket(old.packet, packet) : old.packet === packet))
    return model;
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
