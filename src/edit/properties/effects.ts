// What an edit did to assertions on state and to probes that could not follow it. They stay, for the user to mend.
import { labelComparisonsIn } from '../../elaborate/comparedLabels';
import { unmarked } from '../../elaborate/twins';
import { describeProperty, isProbe, pathsOf, propertiesIn, writtenText } from '../../elaborate/writtenPaths';
import type { Property } from '../../elaborate/writtenPaths';
import { findModule, type Model, type Module, type Probe } from '../../model/model';
import { plural } from '../../model/names';
import { nodeAt } from '../ends';
import { stepsOf } from './following';
import { deadPathsOf, labelsAt } from './targets';

const MAX_TOLD = 4;

export function effectsOnProperties(before: Model, after: Model): string[] {
  // What the user types into a property is no side effect.
  const isDrawnAlike = (module: Module, k: number): boolean =>
    module.nodes === before.modules[k]?.nodes && module.channels === before.modules[k].channels;
  if (after.bundles === before.bundles && after.modules.every(isDrawnAlike)) return [];

  const remarks = after.modules.flatMap((module) => {
    const old = findModule(before, module.name);
    if (!old) return [];
    return propertiesIn(module).flatMap((property) => {
      const namesakes = propertiesIn(old).filter(({ name }) => name === property.name);
      const known = namesakes.flatMap((namesake) => faultsOf(before, old, namesake));
      const faults = faultsOf(after, module, property);
      const fresh = faults.length > known.length ? faults.filter((fault) => !known.includes(fault)) : [];
      const cuts = isProbe(property) && namesakes.includes(property) ? cutsOf(before, after, old, property) : [];
      const moves = isProbe(property) ? movesOf(before, old, namesakes.filter(isProbe), property) : [];
      const subject = `In "${module.name}", ${describeProperty(property)}`;
      return [...fresh.slice(0, 1), ...cuts, ...moves].map((words) => `${subject} ${words}.`);
    });
  });
  const untold = remarks.splice(MAX_TOLD).length;
  return untold === 0 ? remarks : [...remarks, `There is more to see in ${plural(untold, 'other')}.`];
}

/** Each is the end of a sentence. */
function faultsOf(model: Model, module: Module, property: Property): string[] {
  const dead = deadPathsOf(model, module, property).map(
    (written) => `still names "${writtenText(written)}", which is gone`,
  );
  if (isProbe(property)) return dead;
  const mismatches = labelComparisonsIn(property.always).flatMap(({ subjects, labels }) => {
    const lists = subjects.map((subject) => labelsAt(model, module, subject)).filter((list) => list !== undefined);
    const wanted = new Set([...labels.map(({ text }) => text), ...lists.flat()]);
    return [...wanted]
      .filter((label) => lists.some((list) => !list.includes(label)))
      .map((label) => `compares the label '${label}' with something that lacks it`);
  });
  return [...dead, ...mismatches];
}

/** A channel that a node is put into keeps its name on the first half, so the probe no longer sees the second. */
function cutsOf(before: Model, after: Model, module: Module, probe: Probe): string[] {
  return pathsOf(probe).flatMap((written) => {
    const step = stepsOf(before, module, written).at(-1);
    const host = findModule(after, step?.module?.name);
    const [whole, half] = [step?.module, host].map((each) => each?.channels.find(({ name }) => name === step?.name));
    if (!host || !whole || !half || half.to === whole.to) return [];
    if (!host.channels.some(({ to }) => to === whole.to)) return [];
    return `watches "${written.path}", which now ends at "${unmarked(nodeAt(after, host, half.to))}"`;
  });
}

/** A probe that a dissolved node moves to another channel, which was there before, measures something else. */
function movesOf(before: Model, module: Module, namesakes: readonly Probe[], probe: Probe): string[] {
  if (namesakes.length !== 1) return [];
  const [old] = namesakes;
  const wasThere = (path: string): boolean => stepsOf(before, module, { path }).every((step) => step.module);
  return (['start', 'end'] as const)
    .filter((side) => probe[side] !== old[side] && wasThere(probe[side]))
    .map((side) => `now ${side}s at "${probe[side]}", in place of "${old[side]}"`);
}
