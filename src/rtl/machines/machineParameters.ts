// The parameters of a machine's module: one for each parameter or index of the drawing that its formulas read.
import type { Expr } from '../../expr/ast';
import type { Params } from '../../expr/bind';
import { getOrCreate, mustGet } from '../../model/maps';
import type { Freedom, Parameters } from '../modules/parameters';
import type { Connection } from '../ports/connections';
import { printFormula, type Division } from '../verilog/formulas';
import type { ModuleText } from '../verilog/moduleText';

export class MachineParameters {
  /** What the instance gives each. */
  readonly values: Connection[] = [];
  private readonly identifiers = new Map<string, string>();
  private slotsName?: string;

  /** `outer` has those of the drawn module, and has entered this copy of the machine. */
  constructor(
    private readonly text: ModuleText,
    private readonly outer: Parameters,
  ) {}

  get scope(): Params {
    return this.outer.scope;
  }

  limit(name: string, freedom: Freedom): void {
    this.outer.limit(name, freedom);
  }

  print(formula: Expr, isPlain: (division: Division) => boolean): string {
    const identifier = (name: string): string => getOrCreate(this.identifiers, name, () => this.declare(name));
    return printFormula(formula, { identifier, isPlain, isTerse: true });
  }

  /** The size of the queues, given as it is drawn and by its value. */
  slots(drawn: unknown, value: number): string {
    if (this.slotsName !== undefined) return this.slotsName;
    const name = this.text.names.claim('SLOTS');
    const remark = 'The size of the queue behind each output.';
    this.text.parameters.push({ name, type: 'int', value: String(value), remark });
    this.values.push([name, this.outer.count(drawn, value)]);
    this.slotsName = name;
    return name;
  }

  private declare(drawn: string): string {
    const { text, outer } = this;
    const name = text.names.claim(drawn.toUpperCase());
    if (outer.isConstant(drawn)) {
      text.constants.push(`localparam int ${name} = ${text.package?.constant(drawn)};`);
      return name;
    }
    const remark = "Only as in this design's instances.";
    text.parameters.push({ name, type: 'int', value: String(mustGet(this.scope, drawn)), remark });
    this.values.push([name, outer.print({ op: 'name', name: drawn, start: 0, end: 0 }, () => true)]);
    return name;
  }
}
