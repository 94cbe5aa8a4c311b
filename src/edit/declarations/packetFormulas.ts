// The formulas and the lists of a model that speak of packets, and so may name a field or a label.
import { unlessFaulty } from '../../drawing/copies';
import type { Expr } from '../../expr/ast';
import { parseExpressions, parseRewrite } from '../../expr/parse';
import { drawnMachine, isMachine } from '../../model/machine';
import type { Channel, Model, ModelNode, Module, Packet, Probe, Repeatable } from '../../model/model';
import type { PropertyType } from '../../primitives/properties';
import { propertiesOf, type Kind } from '../../primitives/registry';
import { patch, revise } from '../change';
import { anyInput } from '../formulas';
import { indicesOf } from '../ranges';
import { reviseValues } from './records';
import { channelUse, EXPECTATION, nodeUse, propertyUse, type Use } from './uses';

/**
 * A set describes packets, a test reads one, and a rewrite reads and changes one.
 * A memory's write and a rule's `set` look like rewrites, but what they assign are no fields.
 */
type Role = 'set' | 'test' | 'rewrite' | 'write';

interface Site {
  readonly use: Use;
  /** The constants, parameters, indices and variables that can be read here. Any other bare name is a field. */
  readonly numbers: readonly string[];
}

export interface Formula extends Site {
  readonly text: string;
  readonly role: Role;
}

export interface PacketRewriter {
  formula(formula: Formula): string;
  packet(packet: Packet, use: Use): Packet;
}

const MEMORY: Kind = 'memory';

const ROLES: Partial<Record<PropertyType, Role>> = {
  emit: 'set',
  condition: 'test',
  conditions: 'test',
  integer: 'test',
  rewrite: 'rewrite',
  rewrites: 'rewrite',
};

/** None where the text has a mistake, which the check of the model reports. */
export function expressionsIn({ text, role }: Formula): readonly Expr[] {
  const assigns = role === 'rewrite' || role === 'write';
  const parse = (): Expr[] =>
    assigns ? parseRewrite(text, anyInput).assignments.map(({ value }) => value) : parseExpressions(text, anyInput);
  return unlessFaulty(parse) ?? [];
}

/** Gives the model itself if the rewriter changes nothing. */
export function rewritePackets(model: Model, rewriter: PacketRewriter): Model {
  const inModule = (module: Module): Module => {
    const outer = Object.keys({ ...model.constants, ...module.params });
    const siteOf = (use: Use, item: Repeatable): Site => ({ use, numbers: [...outer, ...indicesOf(item)] });
    return patch(module, {
      nodes: revise(module.nodes, (node) => inNode(node, siteOf(nodeUse(module.name, node.name), node), rewriter)),
      channels: revise(module.channels, (channel) =>
        inChannel(channel, siteOf(channelUse(module.name, channel.name), channel), rewriter),
      ),
      probes: module.probes?.map((probe) => inProbe(probe, siteOf(propertyUse(module.name, probe), probe), rewriter)),
    });
  };
  const { scenario, expect } = model;
  const forced = scenario?.forced?.map((forcing) =>
    patch(forcing, { packet: forcing.packet && rewriter.packet(forcing.packet, { label: 'the scenario' }) }),
  );
  return patch(model, {
    modules: revise(model.modules, inModule),
    scenario: scenario && patch(scenario, { forced }),
    expect: expect?.map((expectation) => {
      const inList = (list: readonly Packet[]): readonly Packet[] =>
        revise(list, (packet) => rewriter.packet(packet, EXPECTATION));
      return patch(expectation, { packets: expectation.packets && reviseValues(expectation.packets, inList) });
    }),
  });
}

function inNode(node: ModelNode, site: Site, rewriter: PacketRewriter): ModelNode {
  const isMemory = node.kind === MEMORY;
  const changes: Record<string, unknown> = {};
  for (const [name, { type }] of propertiesOf(node.kind)) {
    const value = node[name];
    const role = isMemory && name === 'write' ? 'write' : ROLES[type];
    const listsPackets = Array.isArray(value) && (type === 'emit' || (type === 'init' && !isMemory));
    if (listsPackets) changes[name] = revise<Packet>(value, (packet) => rewriter.packet(packet, site.use));
    else if (role && Array.isArray(value))
      changes[name] = revise<string>(value, (text) => rewriter.formula({ ...site, role, text }));
    else if (role && typeof value === 'string') changes[name] = rewriter.formula({ ...site, role, text: value });
  }
  return patch(isMachine(node) ? inRules(node, site, rewriter) : node, changes);
}

function inRules(node: ModelNode, { use, numbers }: Site, rewriter: PacketRewriter): ModelNode {
  const { vars, rules } = drawnMachine(node);
  const site = { use, numbers: [...numbers, 'state', ...Object.keys(vars)] };
  const rewritten = revise(rules, (rule) =>
    patch(rule, {
      when: rule.when && rewriter.formula({ ...site, role: 'test', text: rule.when }),
      send: rule.send && reviseValues(rule.send, (text) => rewriter.formula({ ...site, role: 'rewrite', text })),
      set: rule.set && rewriter.formula({ ...site, role: 'write', text: rule.set }),
    }),
  );
  return rewritten === rules ? node : { ...node, rules: rewritten };
}

function inProbe(probe: Probe, site: Site, rewriter: PacketRewriter): Probe {
  const changes = (['startWhen', 'endWhen', 'key', 'check'] as const).map((part) => {
    const text = probe[part];
    return [part, text && rewriter.formula({ ...site, role: 'test', text })];
  });
  return patch(probe, Object.fromEntries(changes));
}

function inChannel(channel: Channel, { use, numbers }: Site, rewriter: PacketRewriter): Channel {
  const assert = channel.assert?.map((assertion) => {
    const { carries: text } = assertion;
    const site = { use, numbers: [...numbers, ...indicesOf(assertion)] };
    return patch(assertion, { carries: text && rewriter.formula({ ...site, role: 'test', text }) });
  });
  return patch(channel, { assert });
}
