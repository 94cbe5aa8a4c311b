// Reads a graph from a list of edges, or from BookSim's `anynet` text.
import { refuseNamedFormat } from '../../../file/unknownFormat';
import { InputError } from '../../../model/errors';
import { getOrCreate, mustGet } from '../../../model/maps';
import { grouped } from '../../../model/names';
import { range } from '../topology';
import { isAnynet, readAnynet } from './anynet';
import { edgeLinesOf, TITLE, type LinkLine, type TerminalsLine } from './edgeLines';
import { lookalikeNotes, numberingNotes, repeatNotes, swallowedNumberNotes } from './edgeNotes';
import { faultAt, isNumber, MAX_DEGREE, MAX_TERMINALS, type Arc, type Graph, type GraphTerminal } from './graph';

/** A link as a line made it, and the line that named it from its other end, if one has. */
interface Edge {
  readonly made: LinkLine;
  answer?: LinkLine;
}

function checkName(name: string, line: number): void {
  const fault = faultAt(line, TITLE);
  if (name === '') throw fault('has an empty name');
  if (name.includes('.')) throw fault('has a name with a dot');
  if (/(?!\t)\p{Cc}/u.test(name)) throw fault('has a name with a control character');
}

class EdgeListReader {
  /** The links at each router, which are in the order in which they are first named. */
  private readonly routers = new Map<string, Edge[]>();
  private readonly edges: Edge[] = [];
  private readonly declared = new Map<string, TerminalsLine>();
  private readonly parallel: LinkLine[] = [];
  private readonly reversed: LinkLine[] = [];

  addLink(link: LinkLine): void {
    const { line, ends, isOneWay, cycles } = link;
    const fault = faultAt(line, TITLE);
    const [from, to] = ends;
    if (from === to) throw fault(`joins "${from}" to itself`);
    const own = ends.map((name) => this.edgesAt(name, line));
    const between = own[0].filter(({ made }) => made.ends.includes(to));
    // Many programs list each link from both of its ends.
    const answered = between.find(({ made, answer }) => !isOneWay && !made.isOneWay && !answer && made.ends[0] === to);
    if (answered) {
      if (cycles.length > 1 || answered.made.cycles.length > 1)
        throw fault(
          `names the link of line ${answered.made.line} again, and one of them gives both directions' cycles`,
        );
      answered.answer = link;
      if (cycles.length === 0) this.reversed.push(link);
      return;
    }
    if (between.some(({ made }) => !isOneWay || !made.isOneWay || made.ends[0] === from)) this.parallel.push(link);
    const edge = { made: link };
    this.edges.push(edge);
    for (const edges of own) edges.push(edge);
    if (own.some((edges) => edges.length > 2 * MAX_DEGREE || portsOf(edges) > MAX_DEGREE))
      throw fault(`gives a node over ${MAX_DEGREE} links`);
  }

  addTerminals(declaration: TerminalsLine): void {
    const { line, router } = declaration;
    const earlier = this.declared.get(router);
    if (earlier) throw faultAt(line, TITLE)(`gives the terminals of "${router}", as line ${earlier.line} did`);
    this.edgesAt(router, line);
    this.declared.set(router, declaration);
  }

  graph(): Graph {
    const names = [...this.routers.keys()];
    if (names.every(isNumber)) names.sort((a, b) => Number(a) - Number(b));
    const numbers = new Map(names.map((name, number) => [name, number]));
    const terminals = this.terminalsAt(names);
    const links = this.edges.map(({ made }) => made);
    return {
      routers: names.map((label) => ({ label, name: `router_${label}` })),
      terminals,
      arcs: this.edges.flatMap((edge) => arcsOf(edge, numbers)),
      notes: [
        ...repeatNotes(this.parallel, this.reversed),
        ...swallowedNumberNotes(links, new Set(names)),
        ...lookalikeNotes(names),
        ...numberingNotes(terminals),
      ],
    };
  }

  private edgesAt(router: string, line: number): Edge[] {
    checkName(router, line);
    return getOrCreate(this.routers, router, () => []);
  }

  /** A router has one terminal of its own name, unless a line says otherwise. */
  private terminalsAt(routers: readonly string[]): GraphTerminal[] {
    const taken = new Set(routers.filter((router) => !this.declared.has(router)));
    const terminals = routers.flatMap((label, router) => {
      const declaration = this.declared.get(label);
      const names = declaration ? claimNames(declaration, taken) : [label];
      return names.map((name) => ({ name, router, cycles: 1 }));
    });
    return terminals;
  }
}

/** Two one-way links in opposite directions share a port. */
function portsOf(edges: readonly Edge[]): number {
  const oneWay = edges.filter(({ made }) => made.isOneWay).length;
  return edges.length - Math.floor(oneWay / 2);
}

function claimNames({ line, router, terminals }: TerminalsLine, taken: Set<string>): readonly string[] {
  const fault = faultAt(line, TITLE);
  const count = typeof terminals === 'number' ? terminals : terminals.length;
  if (taken.size + count > MAX_TERMINALS) throw fault(`passes the limit of ${grouped(MAX_TERMINALS)} terminals`);
  const numbered = count === 1 ? [router] : range(count).map((k) => `${router}_${k}`);
  const names = typeof terminals === 'number' ? numbered : terminals;
  for (const name of names) {
    checkName(name, line);
    if (taken.has(name)) throw fault(`gives "${router}" the terminal "${name}", but another terminal has that name`);
    taken.add(name);
  }
  return names;
}

function arcsOf({ made, answer }: Edge, numbers: ReadonlyMap<string, number>): Arc[] {
  const [from, to] = made.ends.map((name) => mustGet(numbers, name));
  const there = made.cycles.at(0) ?? answer?.cycles.at(0) ?? 1;
  const back = answer?.cycles.at(0) ?? made.cycles.at(1) ?? there;
  const forward = { from, to, cycles: there };
  return made.isOneWay ? [forward] : [forward, { from: to, to: from, cycles: back }];
}

function readEdgeList(text: string): Graph {
  const reader = new EdgeListReader();
  for (const line of edgeLinesOf(text)) {
    if ('ends' in line) reader.addLink(line);
    else reader.addTerminals(line);
  }
  return reader.graph();
}

export function readEdges(text: string): Graph {
  if (isAnynet(text)) return readAnynet(text);
  try {
    return readEdgeList(text);
  } catch (error) {
    if (error instanceof InputError) refuseNamedFormat(text);
    throw error;
  }
}
