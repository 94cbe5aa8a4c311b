// The values that a step gives to parameters and constants.
import { setConstant } from '../../edit/declarations/constants';
import { setParam } from '../../edit/parameters';
import { findModule, type Model } from '../../model/model';
import { EditError } from '../../edit/change';
import type { Step } from './step';

export type Settings = Readonly<Record<string, number>>;

const paramsOf = (model: Model): Settings => findModule(model, model.top)?.params ?? {};
export const settingsOf = (model: Model): Settings => ({ ...model.constants, ...paramsOf(model) });

/** A step also takes back what the others set, so that its text is true in whatever order they are taken. */
export function settingsFor(step: Step, guide: readonly Step[], example: Model): Settings {
  const original = settingsOf(example);
  const names = guide.flatMap(({ set = {} }) => Object.keys(set));
  return { ...Object.fromEntries(names.map((name) => [name, original[name]])), ...step.set };
}

export function withSettings(model: Model, settings: Settings): Model {
  return Object.entries(settings).reduce((now, [name, value]) => {
    if (settingsOf(now)[name] === value) return now;
    if (Object.hasOwn(paramsOf(now), name)) return setParam(now, now.top, name, value);
    if (Object.hasOwn(now.constants ?? {}, name)) return setConstant(now, name, value);
    throw new EditError(`This step sets "${name}", which the document no longer has.`);
  }, model);
}
