// Turns parsed JSON into a model: migrates it, mends harmless slips, and checks its shape.
import { firstUseOfVersion2 } from '../elaborate/version';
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
    const { path, message } = describeShapeError(error.issues, json);
    throw new InputError(`${locateInJson(text, path)}: ${message}`);
  }
  // The parsed JSON itself, not the checker's copy, keeps the order of properties and any name.
  const model = json as unknown as Model;
  const modules = model.modules.map((module) => ({
    ...module,
    nodes: module.nodes ?? [],
    channels: module.channels ?? [],
  }));
  const tooNew = model.version === 1 ? firstUseOfVersion2({ ...model, modules }) : undefined;
  if (tooNew) {
    const message = `This use of "${tooNew.at(-1)}" needs "version": 2 at the top of the file.`;
    throw new InputError(`${locateInJson(text, [...tooNew])}: ${message}`);
  }
  const changedPackets = quotesNumbers && tidyPackets(json);
  const notes = changedPackets ? [QUOTED_PACKETS] : [];
  return { model: { ...model, modules }, notes };
}
