// The design document's tables of the generator's settings, constants, types and bundles.
import { rangeLines, titleOf } from '../../drawing/figure';
import type { DeclaredField, GeneratorRequest, Model } from '../../model/model';
import type { Table } from './table';

function describeField({ max, bits, labels }: DeclaredField): string {
  if (labels) return labels.join(', ');
  return bits === undefined ? `0..${max}` : `${bits} bits`;
}

function generatorRows({ kind, settings = {}, endpoint }: GeneratorRequest): string[][] {
  const rows = [['topology', kind], ...Object.entries(settings).map(([name, value]) => [name, String(value)])];
  return endpoint === undefined ? rows : [...rows, ['endpoint module', endpoint]];
}

export function declarationTables({ generator, constants = {}, types = {}, bundles = {} }: Model): Table[] {
  return [
    {
      caption: 'Generated with these settings, and perhaps edited since',
      head: ['Setting', 'Value'],
      rows: generator ? generatorRows(generator) : [],
    },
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
