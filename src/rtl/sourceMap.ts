// From a node of the drawing to its lines in the RTL. The map is plain data, so it can leave a worker.
import { getOrCreate } from '../model/maps';
import type { Hierarchy } from './modules/hierarchy';
import type { LineRange } from './verilog/moduleText';

export interface RtlLocation extends LineRange {
  readonly file: string;
  /** The file of the module that the node is an instance of. A port has none. */
  readonly definition?: string;
}

/** By the path of an instance, which is empty for the top module: its file, and its nodes by their drawn names. */
export type RtlSourceMap = ReadonlyMap<
  string,
  { readonly file: string; readonly nodes: ReadonlyMap<string, RtlLocation> }
>;

export function sourceMapOf({ instances }: Hierarchy): RtlSourceMap {
  const byFile = new Map<string, Map<string, RtlLocation>>();
  return new Map(
    [...instances].map(([path, { module, definitions }]) => {
      const file = `${module.name}.sv`;
      const locate = ([node, lines]: [string, LineRange]): [string, RtlLocation] => {
        const inner = definitions.get(node);
        return [node, { file, ...lines, definition: inner && `${inner.name}.sv` }];
      };
      const nodes = getOrCreate(byFile, file, () => new Map([...module.owners].map(locate)));
      return [path, { file, nodes }];
    }),
  );
}
