// All that differs between two models. Only defaults that are written out and the order of an item's properties are passed over.
import { withoutMarks } from '../elaborate/twins';
import type { BundleMember, DeclaredField, DeclaredType, Model } from '../model/model';
import type { Change } from './changes';
import { BY_NAME, correspond, named, type Correspondence, type Named } from './correspondence';
import { generatorChanges } from './generator';
import { changeOf, changesOf } from './items';
import { moduleChanges } from './modules';
import { entriesOf, pairUp, reordering, type Entry, type Pair } from './pairing';
import { DEFAULTS, without, withoutDefaults } from './plain';
import { propertyChanges } from './properties';
import { runChanges } from './runs';

/** These are compared item by item. Any other key of a model is compared as a whole. */
const LISTS = [
  'generator',
  'constants',
  'types',
  'bundles',
  'clocks',
  'modules',
  'scenario',
  'expect',
  'waves',
  'markers',
  'sweeps',
];

/** A missing side is a file that does not exist, so that all of the other is added or removed. */
export function diffModels(old: Model | undefined, current: Model | undefined): Change[] {
  const either = old ?? current;
  if (!either) return [];
  const nothing: Model = { format: either.format, version: either.version, top: either.top, modules: [] };
  const before = withoutMarks(old ?? nothing);
  const after = withoutMarks(current ?? nothing);
  const correspondence = correspond(before, after);
  return [
    ...headingChanges(before, after, correspondence),
    ...generatorChanges(before, after),
    ...declarationChanges(correspondence),
    ...moduleChanges({ before, after }, correspondence),
    ...propertyChanges(correspondence),
    ...runChanges(before, after, correspondence.translator),
  ];
}

function headingChanges(before: Model, after: Model, { translator }: Correspondence): Change[] {
  // The first clock is that of each node that names none.
  const hadClocks = before.clocks?.length && after.clocks?.length;
  const firstClock = ({ clocks }: Model): string | undefined => (hadClocks ? clocks?.[0].name : undefined);
  const heading = (model: Model, top: string, clock?: string): object => ({
    ...withoutDefaults(without(model, LISTS), DEFAULTS.model),
    top,
    'first clock': clock,
  });
  const entryOf = (model: Model, top = model.top, clock = firstClock(model)): Entry<object> => ({
    item: heading(model, model.top, firstClock(model)),
    plain: heading(model, top, clock),
    index: 0,
  });
  const old = entryOf(
    before,
    translator.modules.get(before.top),
    translator.clocks.get(before.clocks?.[0]?.name ?? ''),
  );
  const change = changeOf(
    { before: old, after: entryOf(after) },
    {
      common: { subject: 'model' },
      aspect: 'behaviour',
      aspects: {
        $schema: 'drawing',
        version: 'drawing',
        title: 'drawing',
        description: 'drawing',
        faulty: 'checks',
        behavioural: 'checks',
        watch: 'checks',
        technology: 'checks',
      },
      order: 'drawing',
      defaults: () => ({ watch: DEFAULTS.model?.watch }),
    },
  );
  return change ? [change] : [];
}

function declarationChanges({ constants, types, bundles, clocks }: Correspondence): Change[] {
  const sort = { aspect: 'behaviour', order: 'naming' } as const;
  const members = ({ value }: Named<readonly BundleMember[]>): object => ({ members: value });
  const asPairs = bundles.pairs.map(({ before, after }) => ({
    before: { ...before, plain: { ...before.plain, value: [] } },
    after: { ...after, plain: { ...after.plain, value: [] } },
  }));
  return [
    ...changesOf(constants, { ...sort, common: { subject: 'constant' } }),
    ...changesOf(types, { ...sort, common: { subject: 'type' }, fields: ({ value }) => value }),
    ...types.pairs.flatMap(fieldOrderChange),
    // The members of a bundle that stays are compared one by one.
    ...changesOf({ ...bundles, pairs: asPairs }, { ...sort, common: { subject: 'bundle' }, fields: members }),
    ...bundles.pairs.flatMap(memberChanges),
    ...changesOf(clocks, { ...sort, common: { subject: 'clock' }, defaults: () => DEFAULTS.clock }),
  ];
}

/** The order of a type's fields is their layout. */
function fieldOrderChange({ before, after }: Pair<Named<DeclaredType>>): Change[] {
  const fieldsOf = ({ item }: Entry<Named<DeclaredType>>): Entry<Named<DeclaredField>>[] =>
    entriesOf(named(item.value));
  if (!reordering(pairUp(fieldsOf(before), fieldsOf(after), [{ key: ({ name }) => name }]))) return [];
  const aspect = 'behaviour';
  const order = { before: Object.keys(before.item.value), after: Object.keys(after.item.value) };
  const properties = [{ property: 'order', aspect, ...order } as const];
  return [{ action: 'reordered', aspect, subject: 'type', name: after.item.name, properties }];
}

function memberChanges({ before, after }: Pair<Named<readonly BundleMember[]>>): Change[] {
  const membersOf = ({ item, plain }: Entry<Named<readonly BundleMember[]>>): Entry<BundleMember>[] =>
    item.value.map((member, index) => ({ item: member, plain: plain.value[index], index }));
  return changesOf(pairUp<BundleMember>(membersOf(before), membersOf(after), BY_NAME), {
    common: { subject: 'member', bundle: after.item.name },
    aspect: 'behaviour',
    order: 'naming',
    defaults: () => DEFAULTS.member,
  });
}
