// "Bundle these ports": several port nodes of a module become one, inside it and on all its instances.
import type { End } from '../../elaborate/ends';
import { unmarked } from '../../elaborate/twins';
import type { Model, ModelNode, Module, Repeatable } from '../../model/model';
import { freshName } from '../../model/names';
import { isPortNode } from '../../primitives/registry';
import { EditError, moduleNamed, namesOf, patch, revise, selectionOf, withModule, type Edited } from '../change';
import { namesInText } from '../formulas';
import { withOwnPortWires } from '../ownWires';
import type { PathStep } from '../pathSteps';
import { chooseBundle, type BundleChoice } from './bundleChoice';
import { changeLastSteps, innerPortOf, mapPortEnds, writeMember, type PortAtEnd } from './bundleEnds';
import { addBundle, freeBundleName } from './bundles';
import { joinWires } from './joinWires';
import { splitNames } from './stems';

/** How a port behaves when its module is the top. A bundle port has one value of each, for all its members. */
const COMMON_BEHAVIOUR = ['mode', 'rate', 'pattern', 'clock'];
/** These only reach the members that run the port's own way. */
const FORWARD_BEHAVIOUR = ['weight', 'outOf', 'once', 'burst', 'backlog', 'patient', 'exposed'];

export function bundlePorts(document: Model, module: string, names: ReadonlySet<string>): Edited {
  const model = withOwnPortWires(document, module, names);
  const host = moduleNamed(model, module);
  const ports = host.nodes.filter((node) => names.has(node.name) && isPortNode(node));
  if (ports.length < 2) throw new EditError('Select at least two inputs or outputs of the module.');
  const bundled = ports.find(({ bundle }) => bundle);
  if (bundled) throw new EditError(`"${bundled.name}" is a bundle port already. Take it apart first.`);

  const shared = sharedRanges(host, ports);
  const choice = chooseBundle(
    model,
    module,
    shared ? ports.map((port) => patch(port, { for: undefined, if: undefined })) : ports,
  );
  const stem = splitNames(ports.map(({ name }) => unmarked(name)))?.shared;
  const bundle = choice.bundle ?? freeBundleName(model, 'link');
  const name = freshName(stem ?? bundle, namesOf(host.nodes.filter((node) => !ports.includes(node))));
  const forward = ports.filter(({ kind }) => kind === choice.direction);
  const lead = forward[0] ?? ports[0];
  const behaviour = behaviourOf(ports, forward);
  const port = patch<ModelNode>(
    { name, kind: choice.direction },
    {
      ...shared,
      bundle,
      ...behaviour.kept,
      optional: ports.some(({ optional }) => optional) || undefined,
      side: lead.side,
      at: lead.at,
      rotate: lead.rotate,
      flip: lead.flip,
    },
  );
  const lost = behaviour.lost.map((property) => `"${property}"`).join(' and ');
  if (lost && module === model.top)
    throw new EditError(`In the top module these ports drive the run, and one bundle port cannot keep their ${lost}.`);

  const plan = { module, ports, port, choice, isArray: shared !== undefined };
  const rewired = mapPortEnds(model, (found) => endOnBundle(plan, found));
  const nodes = revise(host.nodes, (node) => {
    if (node === lead) return port;
    return ports.includes(node) ? undefined : node;
  });
  const redrawn = withModule(rewired, module, () => ({ nodes }));
  const declared = choice.bundle ? redrawn : addBundle(redrawn, bundle, choice.members);
  const followed = changeLastSteps(model, declared, (step) =>
    step.module === host && step.kind === 'node' ? stepOnBundle(plan, step) : undefined,
  );
  const remarks = [`"${name}" carries the ${choice.bundle ? '' : 'new '}bundle "${bundle}".`];
  if (lost) remarks.push(`It does not keep the ports' ${lost}, which only counts in the top module.`);
  if (port.optional && ports.some(({ optional }) => !optional)) remarks.push('All its members are optional.');
  if (module === model.top && ports.some(({ kind, patient }) => kind === 'input' && port.kind !== kind && !patient))
    remarks.push('The source of a reverse member is patient, so the deadlock verdict does not watch it.');
  return {
    model: joinWires(followed, (found) => found.owner === module && found.port.name === name),
    selection: selectionOf({ nodes: [name] }),
    remarks,
  };
}

/**
 * A member's `for` and `if` can only read constants. Ports that read a parameter there can still become an array of
 * bundle ports, if all repeat alike.
 */
function sharedRanges({ params = {} }: Module, ports: readonly ModelNode[]): Repeatable | undefined {
  const paramOf = (port: ModelNode): string | undefined =>
    [port.for ?? '', port.if ?? ''].flatMap(namesInText).find((name) => Object.hasOwn(params, name));
  const reader = ports.find(paramOf);
  if (!reader) return undefined;
  if (ports.every((port) => port.for === reader.for && port.if === reader.if))
    return { for: reader.for, if: reader.if };
  throw new EditError(
    `The copies of "${reader.name}" depend on the parameter "${paramOf(reader)}", and a bundle's members can only read constants. Use a constant there.`,
  );
}

function behaviourOf(
  ports: readonly ModelNode[],
  forward: readonly ModelNode[],
): { kept: Record<string, unknown>; lost: string[] } {
  const kept: Record<string, unknown> = {};
  const lost = ports.some(({ emit }) => emit) ? ['emit'] : [];
  for (const property of [...COMMON_BEHAVIOUR, ...FORWARD_BEHAVIOUR]) {
    const reached = COMMON_BEHAVIOUR.includes(property) ? ports : forward;
    const values = new Set(reached.map((port) => port[property]));
    // The source of a reverse member is patient anyway.
    const isLeftOut = property !== 'patient' && ports.some((port) => !reached.includes(port) && port[property]);
    if (values.size > 1 || isLeftOut) lost.push(property);
    else kept[property] = reached[0]?.[property];
  }
  return { kept, lost };
}

interface Plan {
  readonly module: string;
  readonly ports: readonly ModelNode[];
  readonly port: ModelNode;
  readonly choice: BundleChoice;
  /** Whether the ports' indices go to the bundle port, and not to its members. */
  readonly isArray: boolean;
}

function endOnBundle(plan: Plan, { end, port, owner, isInside }: PortAtEnd): End | undefined {
  const position = plan.ports.indexOf(port);
  if (owner !== plan.module || position < 0) return undefined;
  const { subscripts } = isInside ? end.node : end.port;
  const whole = { name: plan.port.name, subscripts: plan.isArray ? subscripts : [] };
  const member = { name: plan.choice.members[position].name, subscripts: plan.isArray ? [] : subscripts };
  return isInside ? { node: whole, port: innerPortOf(plan.port), member } : { node: end.node, port: whole, member };
}

function stepOnBundle(
  { ports, port, choice, isArray }: Plan,
  { name, indices }: PathStep,
): Partial<PathStep> | undefined {
  const position = ports.findIndex((each) => each.name === name);
  if (position < 0) return undefined;
  const member = writeMember(choice.members[position].name, isArray ? [] : indices);
  return { name: port.name, indices: isArray ? indices : [], member };
}
