// The design document's tables of constants, types and bundles.
import { rangeLines, titleOf } from '../../drawing/figure';
import type { DeclaredField, Model } from '../../model/model';
import type { Table } from './table';

function describeField({ max, bits, labels }: DeclaredField): string {
  if (labels) return labels.join(', ');
  return bits === undefined ? `0..${max}` : `${bits} bits`;
}

export function declarationTables({ constants = {}, types = {}, bundles = {} }: Model): Table[] {
  return [
    {
      caption: 'Constants',
      head: ['Name', 'Value'],
      rows: Object.entries(constants).map(([name, value]) => [name, String(value)]),
    },
    {
      caption: 'Types',
      head: ['Type', 'Field', 'Values'],
      rows: Object.entries(types).flatMap(([type, fields]) =>
        Object.entries(fields).map(([name, field]) => [type, name, describeField(field)]),
      ),
    },
    {
      caption: 'Bundles',
      head: ['Bundle', 'Member', 'Direction', 'Type'],
      rows: Object.entries(bundles).flatMap(([bundle, members]) =>
        members.map((member) => [
          bundle,
          [titleOf(member), ...rangeLines(member)].join(', '),
          member.reverse ? 'reverse' : 'forward',
          member.type ?? '',
        ]),
      ),
    },
  ];
}
