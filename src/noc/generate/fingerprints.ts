// A generated model keeps a fingerprint of each module. So a later release, which may generate it differently, can still tell which were edited.
import { fingerprintOf } from '../../edit/libraries/fingerprint';
import { withAllItUses } from '../../edit/libraries/origins';
import { findModule, type Model, type Module } from '../../model/model';

/** All but the user's own endpoint, and what that uses. */
export function generatedModules(model: Model): Module[] {
  const endpoint = findModule(model, model.generator?.endpoint);
  const own = endpoint ? withAllItUses(model, endpoint.name) : [];
  return model.modules.filter((module) => !own.includes(module));
}

export function withFingerprints(model: Model): Model {
  const entries = generatedModules(model).map(({ name }) => [name, fingerprintOf(model, name)]);
  return { ...model, generator: model.generator && { ...model.generator, fingerprints: Object.fromEntries(entries) } };
}
