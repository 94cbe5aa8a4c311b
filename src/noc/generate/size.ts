// Refuses a network that checking would refuse for its size.
import { Expander } from '../../elaborate/expand';
import { TooLarge } from '../../elaborate/limits';
import { defaultConstants } from '../../elaborate/scope';
import { InputError } from '../../model/errors';
import type { Model } from '../../model/model';
import { grouped } from '../../model/names';
import { MAX_PORTS } from '../../primitives/definition';
import type { Plan } from './modules/plan';
import { settingName } from './settings';

export function checkSize(model: Model, { topology, options, allocation }: Plan): void {
  const remedy = `Make it smaller${options.vcs > 1 ? `, or lower ${settingName(options, 'vcs')}` : ''}.`;
  for (const { name, design } of topology.routers) {
    const rivals = (design.locals + design.links.length) * (design.locals > 0 || allocation ? options.vcs : 1);
    if (rivals > MAX_PORTS)
      throw new InputError(
        `An arbiter of ${name} would have ${grouped(rivals)} inputs, and the limit is ${MAX_PORTS}. ${remedy}`,
      );
  }
  try {
    new Expander(model, defaultConstants(model)).expand(model.modules[0]);
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    throw new InputError(`This network is too large. ${error.message} ${remedy}`);
  }
}
