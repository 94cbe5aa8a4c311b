// Finds the work that a cycle can skip. A guard is a bit that says that a packet is on offer somewhere, and a task that
// has a guard runs only in the cycles in which that bit is 1. That is safe if the task's value is 0 whenever the guard
// is, or if nothing uses its value then. Both follow from the logic alone, so no kind of node needs rules of its own.
import { Selections, type Selectors } from './selections';
import { NONE, Task, type TaskGraph } from './tasks';

/** To forget a guard is always safe, and it keeps the sets small. */
const MAX_GUARDS = 6;

type Guards = readonly Task[];

function union(a: Guards, b: Guards): Guards {
  if (a.length === 0 || a === b) return b;
  if (b.length === 0) return a;
  const more = b.filter((guard) => !a.includes(guard));
  return more.length === 0 ? a : [...a, ...more].slice(-MAX_GUARDS);
}

function intersection(a: Guards, b: Guards): Guards {
  if (a === b || a.length === 0) return a;
  if (b.length === 0) return b;
  return a.filter((guard) => b.includes(guard));
}

/** The last guard that is computed before the task with this id. It lies furthest downstream, so it is least often 1. */
function latest(guards: Guards, id: number): Task | undefined {
  let best: Task | undefined;
  for (const guard of guards) if (guard.id < id && (!best || guard.id > best.id)) best = guard;
  return best;
}

/** By task: the guards that are 1 whenever it is 1. A guard implies itself. */
function implications({ tasks, offers }: TaskGraph): Guards[] {
  const implied = tasks.map(() => NONE);
  // An offer becomes a guard, unless it only adds conditions to an earlier one, whose guard then serves for both.
  const followsOffer = new Uint8Array(tasks.length);
  for (const task of tasks) {
    const { id, net, args } = task;
    if (task.kind !== 'compute') continue;
    if (net.op === 'and' && args.some((arg) => followsOffer[arg.id])) {
      followsOffer[id] = 1;
    } else if (offers.has(task) && task.isBit) {
      followsOffer[id] = 1;
      const itself = [task];
      implied[id] = itself;
      // Each input of an or implies the or.
      if (net.op === 'or') for (const arg of args) implied[arg.id] = union(implied[arg.id], itself);
    }
  }
  // An and implies what any of its inputs does, and an or what all of them do.
  for (const { id, kind, net, args } of tasks) {
    if (kind !== 'compute' || (net.op !== 'and' && net.op !== 'or')) continue;
    const combine = net.op === 'and' ? union : intersection;
    let guards = implied[args[0].id];
    for (let k = 1; k < args.length; k++) guards = combine(guards, implied[args[k].id]);
    implied[id] = union(guards, implied[id]);
  }
  return implied;
}

/** Gives each task its guard. Returns the tasks that are needed, each after its guard and its arguments. */
export function assignGuards(graph: TaskGraph): Task[] {
  return new GuardAssignment(graph).run();
}

/** Goes through the tasks backwards, so that it has seen all the uses of a value when it comes to the value. */
class GuardAssignment {
  private readonly implied: Guards[];
  /** By task: the guards that are 1 whenever its value is used. Undefined while nothing uses it. */
  private readonly usedUnder: (Guards | undefined)[];
  private readonly selections = new Selections();
  private readonly selectors: Selectors = new Map();
  /** Last first. */
  private readonly needed: Task[] = [];
  private nextId: number;

  constructor(private readonly graph: TaskGraph) {
    this.implied = implications(graph);
    this.usedUnder = new Array<Guards | undefined>(graph.tasks.length).fill(undefined);
    this.nextId = graph.tasks.length;
  }

  run(): Task[] {
    const { tasks, tallies } = this.graph;
    for (const bit of tallies.values()) this.use(bit, NONE);
    for (let id = tasks.length - 1; id >= 0; id--) {
      const task = tasks[id];
      const wanted = this.usedUnder[id];
      if (task.isEffect) this.place(task, this.effectGuard(task));
      else if (!wanted || task.kind === 'leaf') continue;
      else if (this.joinsGuards(task)) this.gather(task);
      else this.place(task, this.valueGuard(task, wanted));
    }
    return this.needed.reverse();
  }

  /** Notes a use of a value that happens only while all of `guards` are 1. */
  private use({ id }: Task, guards: Guards): void {
    this.usedUnder[id] = intersection(this.usedUnder[id] ?? guards, guards);
  }

  private place(task: Task, guard: Task | undefined): void {
    this.needed.push(task);
    task.guard = guard;
    if (guard) this.use(guard, NONE);
    const holding = guard ? this.implied[guard.id] : NONE;
    const selectors = task.net.op === 'mux' ? this.selectors.get(task) : undefined;
    for (let k = 0; k < task.args.length; k++) {
      const selector = selectors?.[k];
      this.use(task.args[k], selector ? union(holding, this.implied[selector.id]) : holding);
    }
  }

  /** An effect does nothing unless its enable is 1, so any guard that the enable implies will do. */
  private effectGuard({ id, kind, args }: Task): Task | undefined {
    if (kind === 'publish') return undefined;
    const enable = args[0];
    const guards = this.implied[enable.id];
    return guards.includes(enable) ? enable : latest(guards, id);
  }

  private valueGuard(task: Task, wanted: Guards): Task | undefined {
    const { id, kind, net } = task;
    const selectsData = kind === 'compute' && net.op === 'mux' && net.word !== undefined;
    if (selectsData && !this.selectors.has(task)) {
      for (const guard of wanted) {
        if (guard.id < id && this.selections.noteSelectors(task, guard, this.selectors)) return guard;
      }
    }
    return this.narrowest(union(wanted, this.implied[id]), id);
  }

  /**
   * The latest guard, unless an earlier one implies it. That one is 1 in fewer cycles, and it lets the task run sooner,
   * which matters because a register's update has to wait for every task that reads it.
   */
  private narrowest(guards: Guards, id: number): Task | undefined {
    const last = latest(guards, id);
    if (!last) return undefined;
    return guards.find((guard) => guard.id < last.id && this.implied[guard.id].includes(last)) ?? last;
  }

  /** Whether a task is an or whose inputs all have guards, and not all the same. */
  private joinsGuards({ id, net, args }: Task): boolean {
    if (net.op !== 'or') return false;
    const guards = args.map((arg) => latest(this.implied[arg.id], id));
    return !guards.includes(undefined) && guards.some((guard) => guard !== guards[0]);
  }

  /** Such an or would run in every cycle. Instead its bit starts at 0, and each input sets it under its own guard. */
  private gather(task: Task): void {
    task.kind = 'gather';
    this.needed.push(task);
    for (const arg of task.args) {
      const raise = new Task(this.nextId++, 'raise', task.net, [arg]);
      // The new task's use of the input replaces the or's.
      arg.uses--;
      raise.target = task;
      this.place(raise, latest(this.implied[arg.id], task.id));
    }
  }
}
