// The routing formula moves with the settings: a switch has it in `by`, and a function in `apply`, after "port :=".
import { findModule, findNode, type Model, type ModelNode } from '../../model/model';
import type { Difference } from './tree';
import { listed } from './words';

const ROUTE = 'route';
const ASSIGNMENT = /^\s*port\s*:=\s*/;

const propertyOf = (node: ModelNode): 'apply' | 'by' => (node.apply === undefined ? 'by' : 'apply');

/** Undefined for a rewrite that does more than set the port. */
function formulaIn(property: string, text: unknown): string | undefined {
  if (typeof text !== 'string') return undefined;
  if (property === 'by') return text;
  const formula = text.replace(ASSIGNMENT, '');
  return ASSIGNMENT.test(text) && !/:=|\bdrop\b/.test(formula) ? formula : undefined;
}

function isOfFormula({ path }: Difference): boolean {
  return path.length === 5 && path[2] === 'nodes' && path[3] === ROUTE && ['by', 'apply'].includes(path[4]);
}

function routeIn(model: Model, module: string): ModelNode | undefined {
  const router = findModule(model, module);
  return router && findNode(router, ROUTE);
}

/** An edit of the formula goes to its new place, if the new settings route as the old ones did. */
export function withFormulaMoved(difference: Difference, fresh: Model): Difference {
  const { path, before, after } = difference;
  const node = isOfFormula(difference) ? routeIn(fresh, path[1]) : undefined;
  if (!node || propertyOf(node) === path[4]) return difference;
  const property = propertyOf(node);
  const mine = formulaIn(path[4], after);
  const generated = formulaIn(property, node[property]);
  if (mine === undefined || generated === undefined || generated !== formulaIn(path[4], before)) return difference;
  return {
    path: [...path.slice(0, 4), property],
    before: node[property],
    after: property === 'by' ? mine : `port := ${mine}`,
  };
}

/** Where to enter a lost edit of the formula again. */
export function placeOfFormula(difference: Difference, fresh: Model): string | undefined {
  const [, module] = difference.path;
  const node = isOfFormula(difference) ? routeIn(fresh, module) : undefined;
  if (!node) return undefined;
  const lookers = fresh.modules.filter((unit) => findNode(unit, 'look')).map(({ name }) => name);
  if (node.by === 'port' && lookers.length > 0)
    return `Enter your formula again in ${listed(lookers)}: node look, apply, after "port :=".`;
  const place = propertyOf(node) === 'by' ? 'by' : 'apply, after "port :="';
  return `Enter your formula again in ${module}: node ${ROUTE}, ${place}.`;
}
