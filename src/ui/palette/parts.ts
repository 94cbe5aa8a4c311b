import { containsModule } from '../../edit/nodes';
import type { Model } from '../../model/model';
import { PRIMITIVES } from '../../primitives/registry';
import type { Part } from '../canvas/adding';
import { libraryNamed, useLibraries } from '../state/libraries';
import { homeOf } from '../state/topics';

/** The model that holds a part's module, with all that it uses. */
export function homeOfPart(part: Part, model: Model): Model {
  if (part.library !== undefined) return libraryNamed(part.library).model;
  return part.source === 'library' ? homeOf(part.name) : model;
}

/** Everything that a module may hold. */
export function partsFor(
  model: Model,
  host: string,
  topics: readonly Model[],
): (Part & { label: string; help: string })[] {
  return [
    ...[...PRIMITIVES.values()].map(({ kind, title, help }) => ({
      source: 'primitive' as const,
      name: kind,
      label: title,
      help,
    })),
    ...model.modules
      .filter(({ name }) => !containsModule(model, name, host))
      .map(({ name }) => ({ source: 'document' as const, name, label: name, help: 'A module of this document.' })),
    ...useLibraries.getState().libraries.flatMap((library) =>
      library.model.modules.map(({ name, description = '' }) => ({
        source: 'library' as const,
        library: library.name,
        name,
        label: name,
        help: `From ${library.name}. ${description}`.trim(),
      })),
    ),
    ...topics
      .flatMap(({ modules }) => modules)
      .map(({ name, description = '' }) => ({
        source: 'library' as const,
        name,
        label: name,
        help: description,
      })),
  ];
}
