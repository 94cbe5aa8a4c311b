// From the packets that reach a port or leave a source to a declared type that holds them.
import { compile, type Compilation, type Settings } from '../../compile/compile';
import { bindTypes } from '../../compile/declaredTypes';
import type { Instance } from '../../compile/network';
import { isError } from '../../compile/problems';
import { sourceOfNode } from '../../elaborate/expansion';
import { defaultConstants } from '../../elaborate/scope';
import { withoutMarks } from '../../elaborate/twins';
import { bindCount, type Params } from '../../expr/bind';
import { bitLength } from '../../expr/integers';
import { isIdentifier } from '../../expr/tokens';
import { getOrCreate, mustGet } from '../../model/maps';
import { parsePort, type DeclaredField, type DeclaredType, type Model } from '../../model/model';
import { describeValues, uniteTypes, type FieldType, type PacketType } from '../../packets/type';
import { moduleNamed, nodeNamed } from '../change';
import { namesInText } from '../formulas';

export type TypeProposal =
  | { readonly refusal: string }
  | {
      readonly type: DeclaredType;
      /** A declared type with the same fields and bounds. */
      readonly equal?: string;
      /** Whether the model has errors, so that more packets may come once they are put right. */
      readonly isPartial: boolean;
    };

/** Below this, a largest value is easier to read than a number of bits. */
const LEAST_AS_BITS = 255n;
/** Each constant that may explain a bound costs one more check of the model. */
const MAX_PROBES = 6;

export function proposeType(model: Model, module: string, node: string): TypeProposal {
  const host = moduleNamed(model, module);
  const position = host.nodes.indexOf(nodeNamed(host, node));
  const plain = withoutMarks(model);
  const packetsWith = (settings: Settings): Reached => packetsAt(compile(plain, settings), module, position);
  const { packets, isPartial } = packetsWith({});
  const refusal = refusalOf(packets, isPartial);
  if (refusal) return { refusal };

  const probes = new Probes(model, (settings) => packetsWith(settings).packets);
  const type = Object.fromEntries(packets.fields.map((field) => [field.name, formOf(field, probes)]));
  return { type, equal: equalType(model, type), isPartial };
}

interface Reached {
  readonly packets: PacketType;
  readonly isPartial: boolean;
}

/** Over all copies of the drawn node, in all instances of its module. */
function packetsAt({ network, types = [], problems }: Compilation, module: string, position: number): Reached {
  const found: PacketType[] = [];
  const instances: Instance[] = network ? [network.top] : [];
  for (const { expanded, parts, channels } of instances) {
    for (const part of parts.values()) if (typeof part === 'object') instances.push(part);
    if (expanded.drawn.name !== module) continue;
    const drawn = expanded.drawn.nodes[position];
    const copies = new Set(
      expanded.plain.nodes.filter((copy) => sourceOfNode(expanded, copy).drawn === drawn).map(({ name }) => name),
    );
    for (const { name, from, to } of expanded.plain.channels) {
      if (copies.has(parsePort(from).node) || copies.has(parsePort(to).node))
        found.push(types[mustGet(channels, name)]);
    }
  }
  return { packets: uniteTypes(found), isPartial: problems.some(isError) };
}

function refusalOf({ empty, fields }: PacketType, isPartial: boolean): string | undefined {
  if (empty)
    return `No packet comes here${isPartial ? ' while the model has errors' : ''}, so there is no type to take.`;
  const mixed = fields.find(({ name }, k) => fields[k + 1]?.name === name);
  if (mixed)
    return `"${mixed.name}" is a number in some packets here and a label in others. In a type it is one or the other.`;
  const optional = fields.find((field) => field.optional);
  if (optional)
    return `Only some packets here have "${optional.name}", and a type gives all its packets the same fields. Add it to the others, or drop it.`;
  for (const field of fields) {
    if (field.sort === 'integer' && field.lo < 0n)
      return `"${field.name}" can be ${field.lo} here, and a type's fields start at 0.`;
  }
  return undefined;
}

/** Finds out whether a bound follows the constants, by checking the model again with one of them raised. */
class Probes {
  private readonly constants: Params;
  private readonly raised = new Map<string, PacketType>();

  constructor(
    private readonly model: Model,
    private readonly packetsWith: (settings: Settings) => PacketType,
  ) {
    this.constants = defaultConstants(model);
  }

  /** A formula such as `N-1` for the largest value of a field. */
  formulaFor(field: string, max: bigint): string | undefined {
    const names = [...this.constants.keys()].filter(isIdentifier);
    const products = names.flatMap((first, k) => names.slice(k).map((second) => `${first}*${second}-1`));
    const powers = names
      .filter((name) => mustGet(this.constants, name) === BigInt(bitLength(max)))
      .map((name) => `2^${name}-1`);
    const formulas = [...products, ...names.map((name) => `${name}-1`), ...names, ...powers];
    return formulas
      .filter((formula) => bindCount(formula, this.constants) === max)
      .find((formula) => namesInText(formula).every((name) => this.follows(field, formula, name)));
  }

  private follows(field: string, formula: string, constant: string): boolean {
    if (!this.raised.has(constant) && this.raised.size === MAX_PROBES) return false;
    const value = (this.model.constants?.[constant] ?? 0) + 1;
    const { fields } = getOrCreate(this.raised, constant, () => this.packetsWith({ [constant]: value }));
    const grown = fields.find(({ name }) => name === field);
    return (
      grown?.sort === 'integer' && grown.hi === bindCount(formula, new Map(this.constants).set(constant, BigInt(value)))
    );
  }
}

function formOf(field: FieldType, probes: Probes): DeclaredField {
  if (field.sort === 'label') return { labels: field.labels };
  const formula = probes.formulaFor(field.name, field.hi);
  if (formula) return { max: formula };
  const bits = bitLength(field.hi);
  if (field.hi >= LEAST_AS_BITS && field.hi === 2n ** BigInt(bits) - 1n) return { bits };
  return { max: field.hi > Number.MAX_SAFE_INTEGER ? `0x${field.hi.toString(16)}` : Number(field.hi) };
}

/** Equal with the constants as they are, and with any one raised that the new type reads. */
function equalType(model: Model, type: DeclaredType): string | undefined {
  const constants = defaultConstants(model);
  const read = Object.values(type).flatMap(({ max }) => (typeof max === 'string' ? namesInText(max) : []));
  const settings = [constants, ...read.map((name) => new Map(constants).set(name, mustGet(constants, name) + 1n))];
  const describe = (candidate: DeclaredType): string => {
    const bound = settings.map((values) =>
      bindTypes({ ...model, types: { candidate } }, values).types.get('candidate'),
    );
    const fields = bound.map((each) => each?.type.fields.map((field) => `${field.name} ${describeValues(field)}`));
    return JSON.stringify(fields);
  };
  return Object.entries(model.types ?? {}).find(([, other]) => describe(other) === describe(type))?.[0];
}
