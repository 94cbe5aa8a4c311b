// BookSim's configurations and `anynet` topologies, as generated networks. See docs/importing.md.
import { InputError } from '../../model/errors';
import { readAnynet } from '../../noc/generate/input/anynet';
import { within, type Format, type Imported, type Linked } from '../format';
import { generated } from '../generated';
import { Configuration } from './configuration';
import { networkOf } from './networks';
import { routerOf } from './router';
import type { Assignment } from './syntax';
import { workloadOf } from './workload';

export type BookSimFile = { readonly assignments: readonly Assignment[] } | { readonly anynet: string };

function references(file: BookSimFile): string[] {
  if ('anynet' in file) return [];
  const config = new Configuration(file.assignments);
  return config.text('topology') === 'anynet' && config.has('network_file') ? [config.text('network_file')] : [];
}

function edgesIn({ path, content }: Linked<BookSimFile>): string {
  if (!('anynet' in content)) throw new InputError(`Its network_file, ${path}, is a configuration and no topology.`);
  // Reading it here lets a fault name the file whose line it gives.
  within(path, () => readAnynet(content.anynet));
  return content.anynet;
}

function fromAnynet(edges: string): Imported {
  return generated({ kind: 'graph', edges }, [
    'Took the routers, terminals, links and latencies of this anynet file, and ignored nothing.',
    'Assumed our own router and traffic, as the file sets neither: one cycle a hop, queues of depth 4, and single flits sent uniformly at a load of 0.1.',
    'Assumed shortest paths, by table. They can deadlock, which the routing check shows and up-down routing prevents.',
    'Differs: BookSim’s router takes 5 cycles a hop by default, and has 16 virtual channels. Open the configuration that names this file to get its settings.',
  ]);
}

function convert([{ content, companions }]: readonly Linked<BookSimFile>[]): Imported {
  if ('anynet' in content) return fromAnynet(content.anynet);
  const config = new Configuration(content.assignments);
  const network = networkOf(config, [...companions.values()].map(edgesIn).at(0));
  const router = routerOf(config, network);
  const { settings, flows } = workloadOf(config, network);
  const { kind, edges } = network;
  return generated({ kind, settings: { ...network.settings, ...router, ...settings }, edges, flows }, config.notes());
}

export const booksim: Format<BookSimFile> = { title: 'BookSim', references, convert };
