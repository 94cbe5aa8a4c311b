// Warns of labels that an expression looks for in vain, which are most often misspelt.
import { operands, subexpressions, type Expr } from '../expr/ast';
import { suggestion } from '../model/names';
import { formulasOfRule, ownInput, ownType, STATE, type MachineConfig } from '../primitives/machine/config';
import { machine } from '../primitives/machine/machine';
import { configOf } from '../primitives/nodes';
import type { Origin } from '../primitives/properties';
import type { Network, NetworkNode } from './network';
import type { Problems } from './problems';
import { expressionsOf } from './ruleTypes';

/** The labels that a test may find, and how a sentence about any other begins. */
interface Candidates {
  readonly labels: ReadonlySet<string>;
  readonly denial: string;
}

interface Formula {
  readonly origin?: Origin;
  readonly roots: readonly Expr[];
  candidatesFor(test: Expr): Candidates;
}

export function warnOfUnusedLabels({ nodes }: Network, occurring: ReadonlySet<string>, problems: Problems): void {
  const inPackets = { labels: occurring, denial: 'No packet has the label' };
  for (const node of nodes) {
    const config = configOf(node, machine);
    for (const { origin, roots, candidatesFor } of config ? inRules(config, inPackets) : inFlows(node, inPackets)) {
      for (const part of roots.flatMap((root) => subexpressions(root))) {
        for (const label of soughtLabels(part)) {
          const { labels, denial } = candidatesFor(part);
          if (labels.has(label)) continue;
          const at = { ...node.place, ...origin, span: { start: part.start, end: part.end } };
          problems.warning('unused-label', at, `${denial} '${label}'.${suggestion(label, labels)}`);
        }
      }
    }
  }
}

export function soughtLabels(expr: Expr): string[] {
  if (expr.op === 'with') return [...expr.renames.keys()];
  if (expr.op === 'among') return expr.items.filter((item) => typeof item === 'string');
  if (expr.op !== '==' && expr.op !== '!=') return [];
  return operands(expr).flatMap((side) => (side.op === 'constant' && typeof side.value === 'string' ? side.value : []));
}

function inFlows({ flows }: NetworkNode, inPackets: Candidates): Formula[] {
  return flows.flatMap((flow) => {
    const formula = 'from' in flow && (flow.route?.conditions[flow.route.picked] ?? flow.rewrite);
    return formula ? { origin: formula.origin, roots: expressionsOf(formula), candidatesFor: () => inPackets } : [];
  });
}

function inRules(config: MachineConfig, inPackets: Candidates): Formula[] {
  const own = new Map(
    ownType(config, config.states).fields.flatMap((field) => {
      const denial = field.name === STATE ? 'The machine has no state' : `"${field.name}" has no label`;
      return field.sort === 'label' ? [[field.name, { labels: new Set(field.labels), denial }] as const] : [];
    }),
  );
  const ownLabels = [...own.values()].flatMap(({ labels }) => [...labels]);
  const anywhere = { ...inPackets, labels: new Set([...inPackets.labels, ...ownLabels]) };
  return config.rules.flatMap((rule) => {
    const candidatesFor = (test: Expr): Candidates => {
      const subject = operands(test).find((side) => side.op === 'name');
      if (!subject) return anywhere;
      return (subject.input === ownInput(rule) && own.get(subject.name)) || inPackets;
    };
    return formulasOfRule(rule).map((formula) => ({
      origin: formula.origin,
      roots: expressionsOf(formula),
      candidatesFor,
    }));
  });
}
