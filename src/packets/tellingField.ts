// The field that best tells packets apart, and so gives them their colours and labels by default.
import { hull, type Range } from '../expr/integers';
import { appendTo } from '../model/maps';
import type { Packet } from '../model/model';
import type { FieldType, PacketType } from './type';

const MESSAGE_TYPE = /^(type|kind|op|opcode|msg|message|cmd|command|colou?r)$/i;
const DESTINATION = /^(dst|dest|destination|target|to)$/i;
/** On a grid, the destination has two fields. */
const COLUMN = /^(x|dx|dst_?x)$/i;
const PAYLOAD = /payload|data/i;
/** With more values than this, colours would tell nothing. */
const MAX_VALUES = 16;

/** Lower is better. */
function rankOf(name: string, isLabel: boolean): number {
  if (isLabel) return MESSAGE_TYPE.test(name) ? 0 : 1;
  if (DESTINATION.test(name)) return 2;
  if (COLUMN.test(name)) return 3;
  return PAYLOAD.test(name) ? 5 : 4;
}

function valuesOf(fields: readonly FieldType[]): number {
  const labels = new Set(fields.flatMap((field) => (field.sort === 'label' ? field.labels : [])));
  const ranges = fields.filter((field) => field.sort === 'integer');
  if (ranges.length === 0) return labels.size;
  const { lo, hi } = ranges.reduce<Range>((a, b) => hull(a, b), ranges[0]);
  return labels.size + Number(hi - lo) + 1;
}

/** A label, else the destination, else a number with few values. Among equals, the one that most channels have. */
export function tellingField(types: Iterable<PacketType>): string | undefined {
  const byName = new Map<string, FieldType[]>();
  for (const { fields } of types) for (const field of fields) appendTo(byName, field.name, field);
  const candidates = [...byName].flatMap(([name, uses]) => {
    const isLabel = uses.every(({ sort }) => sort === 'label');
    const values = valuesOf(uses);
    const isWide = !isLabel && !DESTINATION.test(name) && !COLUMN.test(name) && values > MAX_VALUES;
    return values < 2 || isWide ? [] : [{ name, rank: rankOf(name, isLabel), channels: uses.length }];
  });
  return candidates.sort((a, b) => a.rank - b.rank || b.channels - a.channels).at(0)?.name;
}

/** The same, from one packet alone. */
export function tellingFieldOf(packet: Packet): string | undefined {
  const rank = (name: string): number => rankOf(name, typeof packet[name] === 'string');
  return Object.keys(packet)
    .sort((a, b) => rank(a) - rank(b))
    .at(0);
}
