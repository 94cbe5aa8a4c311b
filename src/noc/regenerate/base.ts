// The network as it was first generated. A document holds only the request for that, and a fingerprint of each module.
import { own } from '../../diff/plain';
import { differenceOf, fingerprintOf } from '../../edit/libraries/fingerprint';
import { InputError } from '../../model/errors';
import { findModule, type Model, type Module } from '../../model/model';
import { generatedModules } from '../generate/fingerprints';
import { generateUnchecked } from '../generate/generate';
import { listed } from './words';

/** The edited modules that today's generator does not make as they were made then. */
export interface Doubts {
  readonly circuits: ReadonlySet<string>;
  readonly drawings: ReadonlySet<string>;
}

export interface Base {
  readonly model: Model;
  readonly doubts: Doubts;
  readonly remarks: readonly string[];
  /** Why the stored request gives no network. Then only the modules that are known to be unedited are in `model`. */
  readonly fault?: string;
}

function storedFingerprint({ generator }: Model, module: string): string | undefined {
  return own(generator?.fingerprints, module) as string | undefined;
}

function uneditedModules(document: Model): Module[] {
  return document.modules.filter(({ name }) => storedFingerprint(document, name) === fingerprintOf(document, name));
}

/** The declarations that the new network has too count as the generator's. */
function unknownBase(document: Model, fresh: Model, fault: string): Base {
  const shared = <T>(mine: Readonly<Record<string, T>> = {}, theirs: object = {}): Record<string, T> =>
    Object.fromEntries(Object.entries(mine).filter(([name]) => Object.hasOwn(theirs, name)));
  const model: Model = {
    format: document.format,
    version: document.version,
    top: document.top,
    modules: uneditedModules(document),
    constants: shared(document.constants, fresh.constants),
    types: shared(document.types, fresh.types),
    bundles: shared(document.bundles, fresh.bundles),
  };
  return { model, doubts: { circuits: new Set(), drawings: new Set() }, remarks: [], fault };
}

function generateAgain(document: Model): Model {
  if (!document.generator) throw new InputError('There are none.');
  return generateUnchecked({ ...document.generator, library: document }).model;
}

export function baseOf(document: Model, fresh: Model): Base {
  let again: Model;
  try {
    again = generateAgain(document);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return unknownBase(document, fresh, error.message);
  }
  const unedited = uneditedModules(document);
  const doubts = { circuits: new Set<string>(), drawings: new Set<string>() };
  for (const { name } of generatedModules(again)) {
    const stored = storedFingerprint(document, name);
    if (stored === undefined || !findModule(document, name) || unedited.some((other) => other.name === name)) continue;
    const today = storedFingerprint(again, name) ?? '';
    if (differenceOf(stored, today) === 'circuit') doubts.circuits.add(name);
    if (stored.split('-')[1] !== today.split('-')[1]) doubts.drawings.add(name);
  }
  const others = again.modules.filter(({ name }) => !unedited.some((module) => module.name === name));
  const remark = `The stored settings no longer give ${listed([...doubts.circuits])} as first generated, so some of what is listed as your edits may come from an earlier generator.`;
  return {
    model: { ...again, modules: [...unedited, ...others] },
    doubts,
    remarks: doubts.circuits.size > 0 ? [remark] : [],
  };
}
