import type * as z from 'zod/mini';
import { InputError } from '../model/errors';
import type { Model } from '../model/model';
import { suggestion } from '../model/names';
import { locateInJson } from '../text/json';
import { migrate } from './migrate';
import { KNOWN_KEYS, MODEL_SHAPE, NODE_SHAPES } from './schema';
import { tidyPackets, tidyValues, tidyWords } from './tidy';

const QUOTED_PACKETS =
  'The file has numbers in quotes, so those in packets were read as numbers too, and not as labels.';

type Path = (string | number)[];
type Json = Record<string | number, unknown> | undefined;

/** Checks the shape of `json`, which was parsed from `text`. */
export function readGarland(parsed: object, text: string): { model: Model; notes: string[] } {
  const json = migrate(parsed as Record<string, unknown>);
  tidyWords(json);
  let { error } = MODEL_SHAPE.safeParse(json);
  const quotesNumbers = error !== undefined && tidyValues(json, error.issues);
  if (quotesNumbers) ({ error } = MODEL_SHAPE.safeParse(json));
  if (error) {
    // A misspelt name also makes the right one missing, and the misspelling is the better clue.
    const issue = error.issues.find(({ code }) => code === 'unrecognized_keys') ?? error.issues[0];
    const { path, message } = explain(issue, json);
    throw new InputError(`${locateInJson(text, path)}: ${message}`);
  }
  // The parsed JSON itself, not the checker's copy, keeps the order of properties and any name.
  const model = json as unknown as Model;
  const modules = model.modules.map((module) => ({
    ...module,
    nodes: module.nodes ?? [],
    channels: module.channels ?? [],
  }));
  const notes = quotesNumbers && tidyPackets(json) ? [QUOTED_PACKETS] : [];
  return { model: { ...model, modules }, notes };
}

function valueAt(json: unknown, path: Path): Json {
  return path.reduce((value, key) => value?.[key] as Json, json as Json);
}

/** The innermost named thing on the path, as in `In queue "q": `. */
function context(json: unknown, path: Path): string {
  for (let length = Math.min(path.length, 4); length >= 2; length--) {
    const owner = valueAt(json, path.slice(0, length));
    if (typeof path[length - 1] !== 'number' || typeof owner?.name !== 'string') continue;
    const noun = NODE_SHAPES.has(owner.kind as string) ? owner.kind : String(path[length - 2]).slice(0, -1);
    return `In ${noun} "${owner.name}", `;
  }
  return '';
}

function explain(issue: z.core.$ZodIssue, json: unknown): { path: Path; message: string } {
  const path = issue.path as Path;
  const value: unknown = valueAt(json, path);
  const key = path.findLast((part) => typeof part === 'string');
  const where = context(json, path);
  if (issue.code === 'unrecognized_keys') {
    const [name] = issue.keys;
    const shape = key === 'nodes' ? NODE_SHAPES.get((value as Json)!.kind as string)!.shape : undefined;
    const known = shape ? Object.keys(shape) : KNOWN_KEYS[key ?? ''];
    const hint = suggestion(name, known) || ` The properties are ${known.join(', ')}.`;
    return { path: [...path, name], message: `${where}"${name}" is no known property.${hint}` };
  }
  if (key === 'kind' && typeof value === 'string' && path.length === 5) {
    const hint = suggestion(value, NODE_SHAPES.keys()) || ` The kinds are ${[...NODE_SHAPES.keys()].join(', ')}.`;
    return { path, message: `${where}"${value}" is no known kind.${hint}` };
  }
  if (value === undefined) return { path, message: `${where}"${key}" is missing.` };
  const design = typeof path[path.length - 1] === 'number' ? `each item of "${key}"` : `"${key}"`;
  const found = typeof value === 'object' && value !== null ? '' : `, but it is ${JSON.stringify(value).slice(0, 40)}`;
  return { path, message: `${where}${design} ${key === 'kind' ? 'must be a text' : issue.message}${found}.` };
}
