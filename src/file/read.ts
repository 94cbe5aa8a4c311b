// Turns parsed JSON into a model: migrates it, mends harmless slips, and checks its shape.
import { InputError } from '../model/errors';
import type { Model } from '../model/model';
import { locateInJson } from '../text/json';
import { migrate } from './migrate';
import { MODEL_SHAPE } from './schema';
import { describeShapeError } from './shapeErrors';
import { tidyPackets, tidyValues, tidyWords } from './tidy';

const QUOTED_PACKETS =
  'The file has numbers in quotes, so those in packets were read as numbers too, and not as labels.';

/** Checks the shape of `parsed`, which was parsed from `text`. */
export function readGarland(parsed: object, text: string): { model: Model; notes: string[] } {
  const json = migrate(parsed as Record<string, unknown>);
  tidyWords(json);
  let { error } = MODEL_SHAPE.safeParse(json);
  const quotesNumbers = error !== undefined && tidyValues(json, error.issues);
  if (quotesNumbers) error = MODEL_SHAPE.safeParse(json).error;
  if (error) {
    // A misspelt name also makes the right one missing, and the misspelling is the better clue.
    const issue = error.issues.find(({ code }) => code === 'unrecognized_keys') ?? error.issues[0];
    const { path, message } = describeShapeError(issue, json);
    throw new InputError(`${locateInJson(text, path)}: ${message}`);
  }
  // The parsed JSON itself, not the checker's copy, keeps the order of properties and any name.
  const model = json as unknown as Model;
  const modules = model.modules.map((module) => ({
    ...module,
    nodes: module.nodes ?? [],
    channels: module.channels ?? [],
  }));
  const changedPackets = quotesNumbers && tidyPackets(json);
  const notes = changedPackets ? [QUOTED_PACKETS] : [];
  return { model: { ...model, modules }, notes };
}
