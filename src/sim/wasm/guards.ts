// Finds the work that a cycle can skip. A gate is a bit that says that something is on offer. A task may wait behind
// a gate if it is 0 whenever the gate is, or if nothing then looks at it. Both follow from the logic alone.
import { Selections } from './selections';
import { NONE, Task, type TaskGraph } from './tasks';

/** To forget a gate is always safe, and it keeps the sets small. */
const MAX_GATES = 6;

type Gates = readonly Task[];

function union(a: Gates, b: Gates): Gates {
  if (a.length === 0 || a === b) return b;
  if (b.length === 0) return a;
  const more = b.filter((gate) => !a.includes(gate));
  return more.length === 0 ? a : [...a, ...more].slice(-MAX_GATES);
}

const common = (a: Gates, b: Gates): Gates =>
  a === b || a.length === 0 ? a : b.length === 0 ? b : a.filter((gate) => b.includes(gate));

/** The last gate that is known before the task with this id, which tends to be the one that is open least. */
function latest(gates: Gates, id: number): Task | undefined {
  let best: Task | undefined;
  for (const gate of gates) if (gate.id < id && (!best || gate.id > best.id)) best = gate;
  return best;
}

/** By task: the gates that are open whenever it is 1. */
function implications({ tasks, offers }: TaskGraph): Gates[] {
  const implied = tasks.map(() => NONE);
  const follows = new Uint8Array(tasks.length);
  for (const task of tasks) {
    const { id, net, args } = task;
    if (task.kind !== 'compute') continue;
    if (net.op === 'and' && args.some((arg) => follows[arg.id])) follows[id] = 1;
    else if (offers.has(task) && task.isBit) {
      follows[id] = 1;
      const alone = (implied[id] = [task]);
      if (net.op === 'or') for (const arg of args) implied[arg.id] = union(implied[arg.id], alone);
    }
  }
  for (const { id, kind, net, args } of tasks) {
    if (kind !== 'compute' || (net.op !== 'and' && net.op !== 'or')) continue;
    let gates = implied[args[0].id];
    for (let k = 1; k < args.length; k++) gates = (net.op === 'and' ? union : common)(gates, implied[args[k].id]);
    implied[id] = union(gates, implied[id]);
  }
  return implied;
}

/** Gives each task its gate. Returns the tasks that are needed, each after its gate and its arguments. */
export function assignGates(graph: TaskGraph): Task[] {
  const { tasks } = graph;
  const implied = implications(graph);
  const selections = new Selections();
  /** By task: the gates that are open whenever its value matters. */
  const needs = new Array<Gates | undefined>(tasks.length).fill(undefined);
  /** For a multiplexer, the bits that are 1 whenever its arguments are selected. */
  const selectors = new Map<Task, readonly (Task | undefined)[]>();
  const needed: Task[] = [];
  let nextId = tasks.length;

  const need = ({ id }: Task, gates: Gates): void => void (needs[id] = common(needs[id] ?? gates, gates));
  // A gate that implies another is open less, and known sooner. State that is read late would put off its update.
  const narrowest = (gates: Gates, id: number): Task | undefined => {
    const last = latest(gates, id);
    return (last && gates.find((gate) => gate.id < last.id && implied[gate.id].includes(last))) ?? last;
  };
  const gateFor = (enable: Task, id: number): Task | undefined =>
    implied[enable.id].includes(enable) ? enable : latest(implied[enable.id], id);
  const place = (task: Task, gate: Task | undefined): void => {
    needed.push(task);
    task.gate = gate;
    if (gate) need(gate, NONE);
    const open = gate ? implied[gate.id] : NONE;
    const bits = task.net.op === 'mux' ? selectors.get(task) : undefined;
    task.args.forEach((arg, k) => need(arg, bits?.[k] ? union(open, implied[bits[k].id]) : open));
  };

  for (const bit of graph.tallies.values()) need(bit, NONE);
  for (let id = tasks.length - 1; id >= 0; id--) {
    const task = tasks[id];
    const { kind, net, args } = task;
    const wanted = needs[id];
    if (task.isEffect) place(task, kind === 'publish' ? undefined : gateFor(args[0], id));
    else if (!wanted || kind === 'leaf') continue;
    else if (net.op === 'or' && isScattered(args.map((arg) => latest(implied[arg.id], id)))) {
      task.kind = 'gather';
      needed.push(task);
      for (const arg of args) {
        const raise = new Task(nextId++, 'raise', net, [arg]);
        arg.uses--;
        raise.target = task;
        place(raise, latest(implied[arg.id], id));
      }
    } else {
      const selects = kind === 'compute' && net.op === 'mux' && net.word !== undefined && !selectors.has(task);
      const arbiter = selects && wanted.find((gate) => gate.id < id && selections.explain(task, gate, selectors));
      place(task, arbiter || narrowest(union(wanted, implied[id]), id));
    }
  }
  return needed.reverse();
}

const isScattered = (gates: readonly (Task | undefined)[]): boolean =>
  !gates.includes(undefined) && gates.some((gate) => gate !== gates[0]);
