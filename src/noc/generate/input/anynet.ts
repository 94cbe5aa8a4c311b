// Reads the `anynet` topologies of BookSim: lines such as "router 0 node 0 node 1 router 1 3".
import { getOrCreate } from '../../../model/maps';
import { cyclesOf, faultAt, isNumber, MAX_DEGREE, MAX_TERMINALS, type Fault, type Graph } from './graph';

const TITLE = 'anynet file';
/** Two words alone, as in "router 0", are also a line of an edge list. */
const CONNECTION = /^[ \t\uFEFF]*(router|node)[ \t]+\d+[ \t]+(router|node)[ \t]+\d+/im;

interface Mention {
  readonly isRouter: boolean;
  readonly id: number;
  readonly cycles?: number;
}

interface Attachment {
  readonly router: number;
  readonly cycles: number;
  readonly line: number;
}

export function isAnynet(text: string): boolean {
  return CONNECTION.test(text);
}

function mentionsOf(words: readonly string[], fault: Fault): Mention[] {
  const mentions: Mention[] = [];
  for (let k = 0; k < words.length; k += 2) {
    const kind = words[k].toLowerCase();
    if (kind !== 'router' && kind !== 'node') throw fault(`has "${words[k]}" where "router" or "node" should stand`);
    const id = words[k + 1] ?? '';
    if (!isNumber(id) || !Number.isSafeInteger(Number(id))) throw fault(`has no whole number after "${words[k]}"`);
    const hasCycles = mentions.length > 0 && /^[-+.\d]/.test(words[k + 2] ?? '');
    const cycles = hasCycles ? cyclesOf(words[k + 2], fault) : undefined;
    mentions.push({ isRouter: kind === 'router', id: Number(id), cycles });
    if (hasCycles) k++;
  }
  return mentions;
}

class AnynetReader {
  /** For each router, the cycles of its link to each neighbour. */
  private readonly routers = new Map<number, Map<number, number>>();
  private readonly nodes = new Map<number, Attachment>();
  private readonly notes: string[] = [];

  readLine(text: string, line: number): void {
    const fault = faultAt(line, TITLE);
    const words = text.replace(/(\/\/|#).*/, '').match(/\S+/g);
    if (!words) return;
    const [head, ...rest] = mentionsOf(words, fault);
    if (head.isRouter) this.linksOf(head.id);
    else if (rest.length === 0) throw fault(`gives node ${head.id} no router`);
    for (const other of rest) {
      const cycles = other.cycles ?? 1;
      if (head.isRouter && other.isRouter) this.link(head.id, other.id, cycles, line);
      else if (head.isRouter) this.attach(other.id, { router: head.id, cycles, line });
      else if (other.isRouter) this.attach(head.id, { router: other.id, cycles, line });
      else throw fault(`joins node ${head.id} to node ${other.id}, but a node can only join a router`);
    }
  }

  graph(): Graph {
    const ids = [...this.routers.keys()].sort((a, b) => a - b);
    const numbers = new Map(ids.map((id, number) => [id, number]));
    const numberOf = (id: number): number => numbers.get(id) ?? 0;
    const nodes = [...this.nodes].sort(([a], [b]) => a - b);
    const gap = nodes.findIndex(([id], terminal) => id !== terminal);
    if (gap >= 0) {
      const [id, { line }] = nodes[gap];
      throw faultAt(line, TITLE)(`has node ${id}, but there is no node ${gap}. Nodes count from 0 without gaps`);
    }
    return {
      routers: ids.map((id) => ({ label: `router${id}`, name: `router${id}` })),
      terminals: nodes.map(([id, { router, cycles }]) => ({ name: `node${id}`, router: numberOf(router), cycles })),
      arcs: ids.flatMap((id, from) =>
        [...this.linksOf(id)].map(([to, cycles]) => ({ from, to: numberOf(to), cycles })),
      ),
      notes: this.notes,
    };
  }

  private linksOf(router: number): Map<number, number> {
    return getOrCreate(this.routers, router, () => new Map<number, number>());
  }

  /** A link runs both ways, but its cycles hold for one. Naming it again makes no second link. */
  private link(from: number, to: number, cycles: number, line: number): void {
    const fault = faultAt(line, TITLE);
    if (from === to) throw fault(`joins router ${from} to itself`);
    const [out, back] = [this.linksOf(from), this.linksOf(to)];
    const earlier = out.get(to) ?? 1;
    if (earlier > 1 && earlier !== cycles && this.notes.length === 0) {
      this.notes.push(
        `Line ${line} of the ${TITLE} names the link from router ${from} to router ${to} again, and changes its cycles from ${earlier} to ${cycles}.`,
      );
    }
    out.set(to, cycles);
    if (!back.has(from)) back.set(from, 1);
    if (Math.max(out.size, back.size) > MAX_DEGREE) throw fault(`gives a router over ${MAX_DEGREE} links`);
  }

  private attach(node: number, attachment: Attachment): void {
    const { router, line } = attachment;
    const fault = faultAt(line, TITLE);
    const earlier = this.nodes.get(node);
    if (earlier && earlier.router !== router)
      throw fault(`puts node ${node} on router ${router}, but line ${earlier.line} put it on router ${earlier.router}`);
    if (node >= MAX_TERMINALS) throw fault(`has node ${node}, and the limit is ${MAX_TERMINALS} terminals`);
    this.linksOf(router);
    this.nodes.set(node, attachment);
  }
}

export function readAnynet(text: string): Graph {
  const reader = new AnynetReader();
  text.split(/\r\n?|\n/).forEach((line, k) => reader.readLine(line, k + 1));
  return reader.graph();
}
