// What the user has done to a generated network, and which of that has a place in a new one.
import { figureOf, positionOf } from '../../drawing/figure';
import { overlap, shifted, type Rect } from '../../drawing/plane';
import { moduleNamed } from '../../edit/change';
import { appendTo } from '../../model/maps';
import { findModule, parsePort, type Channel, type Model, type ModelNode } from '../../model/model';
import type { Doubts } from './base';
import { placeOfFormula, withFormulaMoved } from './routeFormula';
import { differencesOf, isSame, partAt, treeOf, valueOf, type Branch, type Difference } from './tree';
import { describeWiring, isWiring, Wiring, type Versions } from './wiring';
import { brief, describe, inModule, itemName, listed, moduleOf } from './words';

/** Differences that are kept or lost together. */
export interface Edit {
  readonly what: string;
  readonly module?: string;
  readonly differences: readonly Difference[];
  /** Whether it has no bearing on what the network does, and so cannot cause an error. */
  readonly isHarmless: boolean;
  /** Why it cannot be kept. */
  readonly obstacle?: string;
}

export const PLACEMENT = ['at', 'rotate', 'flip', 'via', 'unfolded'];
/** Here the user's version counts, whatever the generator says. */
const TEXTS = ['title', 'description', 'notes', 'frames'];
const CIRCUIT = ['constants', 'types', 'bundles', 'modules', 'clocks', 'top'];
/** These follow from the rest. */
const DERIVED = ['generator', 'version'];

const isPlacement = ({ path }: Difference): boolean => path.length === 5 && PLACEMENT.includes(path[4]);
const isText = ({ path }: Difference): boolean => TEXTS.includes(path[moduleOf(path) === undefined ? 0 : 2]);

function groupBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) appendTo(groups, keyOf(item), item);
  return [...groups.values()];
}

class EditFinder {
  private readonly trees: Versions<Branch>;

  constructor(
    private readonly models: Versions<Model>,
    private readonly doubts: Doubts,
  ) {
    this.trees = { base: treeOf(models.base), edited: treeOf(models.edited), fresh: treeOf(models.fresh) };
  }

  find(): Edit[] {
    const isModuleRemoval = ({ path, after }: Difference): boolean =>
      path.length === 2 && path[0] === 'modules' && after === undefined;
    const all = [...differencesOf(this.trees.base, this.trees.edited)].filter(
      (difference) => !DERIVED.includes(difference.path[0]) && !isModuleRemoval(difference),
    );
    return groupBy(all, ({ path }) => moduleOf(path)).flatMap((own) => {
      const module = moduleOf(own[0].path);
      const rest = own.filter((difference) => !isWiring(difference) && !isPlacement(difference));
      return [
        ...groupBy(rest, (difference) => this.swappedNode(difference) ?? difference).map((group) => this.edit(group)),
        ...(module === undefined ? [] : this.wiringEdits(module, own.filter(isWiring))),
        ...(module === undefined ? [] : this.placementEdits(module, own.filter(isPlacement))),
      ];
    });
  }

  /** The arguments of an instance go with the module that it has been given. */
  private swappedNode({ path }: Difference): string | undefined {
    if (path[2] !== 'nodes' || path.length < 5) return undefined;
    const module = [...path.slice(0, 4), 'module'];
    return partAt(this.trees.base, module) === partAt(this.trees.edited, module) ? undefined : path[3];
  }

  private edit(found: readonly Difference[]): Edit {
    const differences = found.map((difference) => withFormulaMoved(difference, this.models.fresh));
    const main = differences.find(({ path }) => path[4] === 'module') ?? differences[0];
    return {
      what: describe(main),
      module: moduleOf(main.path),
      differences,
      isHarmless: isText(main) || !CIRCUIT.includes(main.path[0]),
      obstacle: this.gone(main) ?? (isText(main) || main.path[4] === 'module' ? undefined : this.conflict(main)),
    };
  }

  private gone({ path, order }: Difference): string | undefined {
    const owners = path.map((_, k) => path.slice(0, k + 1)).slice(0, order ? undefined : -1);
    const missing = owners.find((owner) => partAt(this.trees.fresh, owner) === undefined);
    return missing && `The ${itemName(missing)} is gone.`;
  }

  private conflict(difference: Difference): string | undefined {
    const { path, before, after, order } = difference;
    const fresh = partAt(this.trees.fresh, path);
    if (order || isSame(fresh, before) || isSame(fresh, after)) return undefined;
    const why = fresh === undefined ? 'The new settings do without it.' : `The new settings make it ${brief(fresh)}.`;
    const place = placeOfFormula(difference, this.models.fresh);
    return place === undefined ? why : `${why} ${place}`;
  }

  private wiringEdits(module: string, differences: readonly Difference[]): Edit[] {
    if (differences.length === 0) return [];
    const base = moduleNamed(this.models.base, module);
    const edited = moduleNamed(this.models.edited, module);
    const fresh = findModule(this.models.fresh, module);
    const wiring = new Wiring({ base, edited, fresh: fresh ?? base });
    const obstacleTo = (group: readonly Difference[]): string | undefined => {
      if (!fresh) return `The module ${module} is gone.`;
      const onlyLacks = group.every(({ after }) => after === undefined);
      if (onlyLacks && this.doubts.circuits.has(module)) return 'It may never have been there.';
      const replaced = group.find(({ path, before, after }) => before && after && !partAt(this.trees.fresh, path));
      return wiring.obstacleTo(group) ?? (replaced && `The ${itemName(replaced.path.slice(0, 4))} is gone.`);
    };
    return wiring.groupsOf(differences).map((group) => ({
      what: inModule(module, describeWiring(group)),
      module,
      differences: group,
      isHarmless: false,
      obstacle: obstacleTo(group),
    }));
  }

  private placementEdits(module: string, differences: readonly Difference[]): Edit[] {
    if (differences.length === 0) return [];
    const arrivals = (findModule(this.models.fresh, module)?.nodes ?? [])
      .filter(({ name }) => !partAt(this.trees.base, ['modules', module, 'nodes', name]))
      .map((node) => bodyOf(node, this.models.fresh));
    const judged = differences.map((difference) => ({ difference, why: this.misplacement(difference, arrivals) }));
    return groupBy(judged, ({ why }) => why).map((group) => {
      const names = [...new Set(group.map(({ difference }) => difference.path[3]))];
      return {
        what: inModule(module, `the placement of ${listed(names)}`),
        module,
        differences: group.map(({ difference }) => difference),
        isHarmless: true,
        obstacle: group[0].why,
      };
    });
  }

  private misplacement(difference: Difference, arrivals: readonly Rect[]): string | undefined {
    const [, module, list, , property] = difference.path;
    if (this.gone(difference)) return 'It is no part of the new network.';
    if (this.doubts.drawings.has(module)) return 'The generator now draws this module differently.';
    const item = valueOf(partAt(this.trees.edited, difference.path.slice(0, 4)));
    const hasMoved = (end: string): boolean => {
      const at = ['modules', module, 'nodes', parsePort(end).node.replace(/\[.*/s, ''), 'at'];
      return !isSame(partAt(this.trees.base, at), partAt(this.trees.fresh, at));
    };
    const ends = list === 'channels' ? [(item as Channel).from, (item as Channel).to] : [];
    if (this.conflict(difference) || ends.some(hasMoved)) return 'The new settings give it another place.';
    const body = property === 'at' && bodyOf(item as ModelNode, this.models.edited);
    return body && arrivals.some((other) => overlap(body, other)) ? 'A new node stands there.' : undefined;
  }
}

function bodyOf(node: ModelNode, model: Model): Rect {
  return shifted(figureOf(node, model).body, positionOf(node));
}

export function editsOf(models: Versions<Model>, doubts: Doubts): Edit[] {
  return new EditFinder(models, doubts).find();
}
