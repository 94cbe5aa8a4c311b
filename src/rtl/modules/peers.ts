// Instances that share a module, and the parameter values that the module must so allow.
import type { Instance } from '../../compile/network';
import { max, min, type Range } from '../../expr/integers';
import { mustGet, appendTo } from '../../model/maps';
import { describeRuns, isAmong } from '../verilog/parameterChecks';

/** Instances that are to share one RTL module. */
export class Peers {
  private readonly known = new Map<string, unknown>();

  constructor(readonly instances: readonly Instance[]) {}

  range(name: string): Range {
    return this.once(`range ${name}`, () => ({ lo: this.values(name).reduce(min), hi: this.values(name).reduce(max) }));
  }

  describe(name: string): string {
    return this.once(`values ${name}`, () => describeRuns(this.values(name)));
  }

  /** The condition that some parameters, given with their identifiers, are as in one of the instances. */
  condition(identifiers: ReadonlyMap<string, string>): string {
    const rows = (): bigint[][] =>
      this.instances.map(({ params }) => [...identifiers.keys()].map((name) => mustGet(params, name)));
    return this.once(JSON.stringify([...identifiers]), () => isAmong([...identifiers.values()], rows()));
  }

  private values(name: string): bigint[] {
    return this.instances.map(({ params }) => mustGet(params, name));
  }

  /** Each of thousands of instances may ask the same. */
  once<T>(key: string, work: () => T): T {
    if (!this.known.has(key)) this.known.set(key, work());
    return this.known.get(key) as T;
  }
}

/** Gives each instance those with the same key. */
export function peersBy(instances: readonly Instance[], keyOf: (instance: Instance) => unknown): [Instance, Peers][] {
  const groups = new Map<unknown, Instance[]>();
  for (const instance of instances) appendTo(groups, keyOf(instance), instance);
  return [...groups.values()].flatMap((group) => {
    const peers = new Peers(group);
    return group.map((instance): [Instance, Peers] => [instance, peers]);
  });
}
