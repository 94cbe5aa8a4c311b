// MaDL's types, and how their values lie in a flat packet: one field for each bit range, and one for each tag.
import { isKeyword } from '../expressions/printer';
import { Names } from '../names';

export type Type =
  | { readonly is: 'bits'; readonly width: number }
  /** A declared struct has its name as its tag, unless it is a part of something else. */
  | { readonly is: 'struct'; readonly name?: string; readonly members: ReadonlyMap<string, Type> }
  | { readonly is: 'union'; readonly members: ReadonlyMap<string, Type> };

export const NOTHING: Type = { is: 'struct', members: new Map() };

export function tagsOf(type: Type): string[] {
  if (type.is === 'union') return [...type.members.keys()];
  return type.is === 'struct' && type.name !== undefined ? [type.name] : [];
}

/** Names the field at each path: `tag` for the packet's own tag, else the path with underscores. */
export class FieldNames {
  readonly renamed = new Set<string>();
  private readonly known = new Map<string, string>();
  private readonly names = new Names();

  constructor(
    private readonly parameters: ReadonlySet<string>,
    private readonly words: ReadonlySet<string>,
  ) {}

  of(path: readonly string[]): string {
    const key = path.join('.');
    const known = this.known.get(key);
    if (known !== undefined) return known;
    const wanted = path.join('_') || 'tag';
    // A field that the file names itself keeps its name before an invented one.
    const clashes = (name: string): boolean =>
      isKeyword(name) || this.parameters.has(name) || (name !== key && this.words.has(name));
    let name = wanted;
    while (clashes(name)) name += '_';
    name = this.names.claim(name);
    if (name !== wanted) this.renamed.add(`${wanted} is ${name}`);
    this.known.set(key, name);
    return name;
  }
}
