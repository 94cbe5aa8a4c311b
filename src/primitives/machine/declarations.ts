// Reads a machine's ports, states and variables.
import type { Params } from '../../expr/bind';
import { isIdentifier } from '../../expr/tokens';
import type { MachineVariable } from '../../model/machine';
import { grouped, nameFault, suggestion } from '../../model/names';
import type { FieldType } from '../../packets/type';
import { MAX_PORTS } from '../definition';
import { bindField } from '../fieldForms';
import { PropertyError, readCount, readEach, type Property, type PropertyInfo } from '../properties';
import { STATE, type Variable } from './config';

const MAX_STATES = 4096;

export function portNames(info: PropertyInfo): Property<readonly string[]> {
  return {
    ...info,
    type: 'names',
    fallback: [],
    read(names: string[], { property, earlier }) {
      const inputs = (earlier?.inputs ?? []) as readonly string[];
      checkNames(names, property, MAX_PORTS, (name) =>
        inputs.includes(name) ? `"${name}" is the name of an input too.` : nameFault(name),
      );
      return names;
    },
  };
}

export function stateNames(info: PropertyInfo & Pick<Property, 'fallback'>): Property<readonly string[]> {
  return {
    ...info,
    type: 'names',
    read(names: string[], { property }) {
      if (names.length === 0) throw new PropertyError('A machine needs at least one state.', { property });
      checkNames(names, property, MAX_STATES, (name) => (name === '' ? 'A state needs a name.' : undefined));
      return names;
    },
  };
}

function checkNames(
  names: readonly string[],
  property: string,
  most: number,
  faultOf: (name: string) => string | undefined,
): void {
  if (names.length > most)
    throw new PropertyError(`A machine may have at most ${grouped(most)} ${property}.`, { property });
  for (const [item, name] of names.entries()) {
    const fault = names.indexOf(name) < item ? `"${name}" is listed twice.` : faultOf(name);
    if (fault) throw new PropertyError(fault, { property, item });
  }
}

export function variables(info: PropertyInfo): Property<readonly Variable[]> {
  return {
    ...info,
    type: 'variables',
    fallback: {},
    read: (drawn: Record<string, MachineVariable>, { property, params }) =>
      readEach(Object.entries(drawn), ([name, form], item) => {
        try {
          return readVariable(name, form, params);
        } catch (error) {
          if (!(error instanceof PropertyError)) throw error;
          const { part, span } = error.origin;
          throw new PropertyError(`In the variable "${name}": ${error.message}`, { property, item, part, span });
        }
      }),
  };
}

function readVariable(name: string, form: MachineVariable, params: Params): Variable {
  const origin = { property: 'vars', part: 'name' };
  if (name === STATE) throw new PropertyError('That name stands for the current state. Choose another.', origin);
  if (!isIdentifier(name))
    throw new PropertyError('No expression can read that name. Use letters, digits and _.', origin);
  const type = bindField(name, form, params);
  return { name, type, init: readInit(form, type, params) };
}

function readInit({ init }: MachineVariable, type: FieldType, params: Params): bigint {
  const origin = { property: 'vars', part: 'init' };
  if (init === undefined) return 0n;
  if (type.sort === 'label') {
    const code = type.labels.indexOf(String(init));
    if (code >= 0) return BigInt(code);
    const hint = suggestion(String(init), type.labels);
    throw new PropertyError(`"init" must be one of its labels, but it is "${init}".${hint}`, origin);
  }
  const value = readCount(init, params, origin);
  if (value >= 0n && value <= type.hi) return value;
  throw new PropertyError(`"init" must be from 0 to ${type.hi}, but it is ${value}.`, origin);
}
