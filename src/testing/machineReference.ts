// What a machine's rules mean, in plain steps that share nothing with the compiler. See randomMachines.ts.

/** A wide integer of a trace as text, so that `===` compares it. */
const comparable = (value) => value?.int ?? value;

export class ReferenceMachine {
  /** How often each rule has fired, and in how many cycles several were enabled. */
  firings;
  contests = 0;

  constructor(machine) {
    const { states, vars, outputs, rules, scope } = machine;
    const initOf = ({ init, labels }) => (labels ? (init ?? labels[0]) : (scope[init] ?? init ?? 0));
    this.machine = machine;
    this.own = {
      state: states[0],
      ...Object.fromEntries(Object.entries(vars).map(([name, variable]) => [name, initOf(variable)])),
    };
    this.queues = Object.fromEntries(outputs.map((output) => [output, []]));
    this.order = [...rules];
    this.firings = new Map(rules.map((rule) => [rule, 0]));
  }

  /** `offers` has the packet at each input that offers one, and `ready` the outputs that are ready. Gives the inputs taken. */
  step(offers, ready) {
    const enabled = this.order.filter((rule) => this.isEnabled(rule, offers));
    const [fired] = enabled;
    for (const output of ready) this.queues[output].shift();
    if (!fired) return [];
    if (enabled.length > 1) this.contests++;
    this.firings.set(fired, this.firings.get(fired) + 1);

    const read = this.reader(fired, offers);
    for (const [output, rewrite] of Object.entries(fired.send))
      this.queues[output].push(assigned(packetOf(fired, offers), rewrite, read));
    this.own = { ...assigned(this.own, fired.set, read), state: fired.goto ?? this.own.state };
    if (this.machine.policy === 'fair') this.order = [...this.order.filter((rule) => rule !== fired), fired];
    return fired.take;
  }

  private isEnabled(rule, offers) {
    return (
      (rule.in?.includes(this.own.state) ?? true) &&
      [...rule.take, ...rule.peek].every((input) => offers[input]) &&
      (rule.when?.value(this.reader(rule, offers)) ?? true) &&
      Object.keys(rule.send).every((output) => this.queues[output].length < this.machine.slots)
    );
  }

  private reader(rule, offers) {
    const bare = { ...this.machine.scope, ...this.own, ...packetOf(rule, offers) };
    return (name) => {
      const [input, field] = name.split('.');
      return comparable(field ? offers[input][field] : bare[name]);
    };
  }
}

const packetOf = ({ take, peek }, offers) => offers[take[0] ?? peek[0]] ?? {};

function assigned(before, assignments, read) {
  const after = { ...before };
  for (const [name, formula] of Object.entries(assignments)) {
    const value = formula?.value(read);
    if (value === undefined) delete after[name];
    else after[name] = String(value).startsWith('0x') ? { int: value } : value;
  }
  return after;
}
