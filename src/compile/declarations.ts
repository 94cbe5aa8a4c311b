// Checks of what a model declares beside its modules. A problem's property is the declaration, as in `bundles.link`.
import type { Expander } from '../elaborate/expand';
import { isIdentifier } from '../expr/tokens';
import { bindTypes, unknownTypeMessage } from './declaredTypes';
import type { Problems } from './problems';

export function checkDeclarations({ model, constants, bundleFaults }: Expander, problems: Problems): void {
  const top = { module: model.top, instance: '' };
  for (const name of Object.keys(model.constants ?? {})) {
    const place = { ...top, property: `constants.${name}` };
    if (!isIdentifier(name)) problems.warning('bad-name', place, `No expression can read a constant named "${name}".`);
  }
  for (const [name, { message, origin }] of bundleFaults)
    problems.error('bad-declaration', { ...top, property: `bundles.${name}`, item: origin.item }, message);
  for (const { message, origin } of bindTypes(model, constants).faults)
    problems.error('bad-declaration', { ...top, ...origin }, message);
  for (const [name, members] of Object.entries(model.bundles ?? {})) {
    for (const [item, { type }] of members.entries()) {
      if (!type || Object.hasOwn(model.types ?? {}, type)) continue;
      problems.error('bad-declaration', { ...top, property: `bundles.${name}`, item }, unknownTypeMessage(model, type));
    }
  }
}
