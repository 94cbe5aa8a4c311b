// The nets that a search watches in machines and queues.
import type { Design } from '../compile/compile';
import { Problems } from '../compile/problems';
import { bindStateCondition } from '../compile/stateAssertions';
import { checkStateArithmetic } from '../compile/stateArithmetic';
import { stateHolds } from '../compile/stateLogic';
import { ExprError } from '../expr/ast';
import { InputError } from '../model/errors';
import { lookUp } from '../model/names';
import { bufferOf } from '../netlist/cell';
import { and, or, TRUE } from '../netlist/logic';
import type { Net, Register } from '../netlist/netlist';
import { PropertyError } from '../primitives/properties';
import { machinesOf, type LoweredMachine } from '../sim/machines';

const NOWHERE = { start: 0, end: 0 };

function machineNamed(design: Design, path: string): LoweredMachine {
  return lookUp('machine', path, new Map(machinesOf(design).map((machine) => [machine.path, machine])));
}

/** The bit of a condition like that of an assertion on state, with paths from the top module. */
export function conditionNet({ network, netlist }: Design, text: string): Net {
  if (text.trim() === '') throw new InputError("Write a condition, such as ctl.state == 'M' or q.count > 2.");
  try {
    const condition = bindStateCondition(text, network.top.scope, network.top, network.nodes);
    const problems = new Problems();
    const place = { module: network.top.module.name };
    checkStateArithmetic({ ...network, stateAssertions: [{ ...condition, path: '', place }] }, netlist, problems);
    const [fault] = problems.list();
    if (fault) throw new ExprError(fault.message, fault.place.span ?? NOWHERE);
    return stateHolds({ network, netlist }, condition);
  } catch (error) {
    throw error instanceof PropertyError ? new ExprError(error.message, error.origin.span ?? NOWHERE) : error;
  }
}

/** Whether that rule fires, or without a name any. On a slow clock, that is at the edge. */
export function firingNet(design: Design, path: string, rule?: string): Net {
  const { node, config, nets } = machineNamed(design, path);
  const byName = new Map(config.rules.map(({ name }, k) => [name, nets.rules[k].fires]));
  const fires =
    rule === undefined ? or(...nets.rules.map((own) => own.fires)) : lookUp(`rule of ${path} called`, rule, byName);
  const { clock } = design.network.nodes[node];
  return and(fires, clock === undefined ? TRUE : design.netlist.clocks[clock].edge);
}

/** A queue's count, or a machine's state and variables. */
export function registersAt(design: Design, path: string): Register[] {
  const buffer = design.netlist.cells
    .map(bufferOf)
    .find((own, node) => own && design.network.nodes[node].path === path);
  if (buffer) return [buffer.count];
  const { nets } = machineNamed(design, path);
  return [nets.state, ...nets.variables];
}
