// Says in the user's words what is wrong with the shape of a model file.
import type * as z from 'zod/mini';
import { ruleName } from '../model/machine';
import { suggestion } from '../model/names';
import { KNOWN_KEYS, NODE_SHAPES } from './schema';

type Path = (string | number)[];
type Json = Record<string | number, unknown> | undefined;

/** The length of the path `modules[i].nodes[j]`. Deeper, only a machine's rules and variables have names. */
const NODE_DEPTH = 4;

function valueAt(json: unknown, path: Path): Json {
  return path.reduce((value, key) => value?.[key] as Json, json as Json);
}

/** As in `rule "fill" of `, if the path leads into a rule or a variable of a machine. */
function describePart(json: unknown, path: Path): string {
  const [list, key] = path.slice(NODE_DEPTH);
  if (list === 'vars' && key !== undefined) return `variable "${key}" of `;
  if (list !== 'rules' || typeof key !== 'number') return '';
  const name = valueAt(json, path.slice(0, NODE_DEPTH + 2))?.name;
  return `rule "${ruleName({ name: typeof name === 'string' ? name : undefined }, key)}" of `;
}

/** The innermost named thing on the path, as in `In queue "q": `. */
function describeOwner(json: unknown, path: Path): string {
  for (let length = Math.min(path.length, NODE_DEPTH); length >= 2; length--) {
    const owner = valueAt(json, path.slice(0, length));
    if (typeof path[length - 1] !== 'number' || typeof owner?.name !== 'string') continue;
    if (path[0] === 'bundles') return `In member "${owner.name}" of bundle "${path[1]}", `;
    const list = String(path[length - 2]);
    if (list === 'assert') return `In assertion "${owner.name}", `;
    const noun = NODE_SHAPES.has(owner.kind as string) ? owner.kind : list.slice(0, -1);
    return `In ${describePart(json, path)}${noun} "${owner.name}", `;
  }
  return '';
}

/** The name of the list that an object stands in. Below `types`, `bundles` and `vars` the user chooses the keys. */
function listOf(path: Path): string {
  if (path[0] === 'types' || path[0] === 'bundles') return path[0];
  if (path[NODE_DEPTH] === 'vars') return 'vars';
  if (path[0] === 'modules' && path[2] === 'assert') return 'modules.assert';
  return path.findLast((part) => typeof part === 'string') ?? '';
}

/** Only a wide integer in a packet stands in no list of the format's own. */
function knownKeysAt(path: Path): readonly string[] {
  const list = listOf(path);
  return Object.hasOwn(KNOWN_KEYS, list) ? KNOWN_KEYS[list] : ['int'];
}

/** The required properties that the object at a path lacks. */
function missingAt(path: Path, issues: readonly z.core.$ZodIssue[], json: unknown): string[] {
  const inside = issues.map((issue) => issue.path as Path).filter((inner) => `${inner.slice(0, -1)}` === `${path}`);
  return inside.filter((inner) => valueAt(json, inner) === undefined).map((inner) => String(inner.at(-1)));
}

/** Describes the most telling of the issues. */
export function describeShapeError(
  issues: readonly z.core.$ZodIssue[],
  json: unknown,
): { path: Path; message: string } {
  // A misspelt name also makes the right one missing, and the misspelling is the better clue.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = issue.path as Path;
  const value: unknown = valueAt(json, path);
  const key = path.findLast((part) => typeof part === 'string');
  const where = describeOwner(json, path);
  if (issue.code === 'unrecognized_keys') {
    const [name] = issue.keys;
    const shape = key === 'nodes' ? NODE_SHAPES.get(valueAt(json, path)?.kind as string)?.shape : undefined;
    const known = shape ? Object.keys(shape) : knownKeysAt(path);
    const likely = suggestion(name, missingAt(path, issues, json)) || suggestion(name, known);
    const hint = likely || ` The properties are ${known.join(', ')}.`;
    return { path: [...path, name], message: `${where}"${name}" is no known property.${hint}` };
  }
  if (key === 'kind' && typeof value === 'string' && path.length === NODE_DEPTH + 1) {
    const hint = suggestion(value, NODE_SHAPES.keys()) || ` The kinds are ${[...NODE_SHAPES.keys()].join(', ')}.`;
    return { path, message: `${where}"${value}" is no known kind.${hint}` };
  }
  if (value === undefined) return { path, message: `${where}"${key}" is missing.` };
  const subject = typeof path[path.length - 1] === 'number' ? `each item of "${key}"` : `"${key}"`;
  const found = typeof value === 'object' && value !== null ? '' : `, but it is ${JSON.stringify(value).slice(0, 40)}`;
  return { path, message: `${where}${subject} ${key === 'kind' ? 'must be a text' : issue.message}${found}.` };
}
