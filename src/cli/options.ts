// The options that several commands share.
import { InvalidArgumentError, type Command } from 'commander';
import type { Settings } from '../compile/compile';

export interface ModelOptions {
  readonly set?: Settings;
  readonly json?: boolean;
}

export interface RunOptions extends ModelOptions {
  readonly seed?: number;
  /** Whether to replay the model's scenario. */
  readonly scenario: boolean;
}

/** Accepts `1000`, `1_000` and `1e3`. */
export function wholeNumber(text: string): number {
  const value = /^\d[\d_]*((\.\d+)?e\d+)?$/.test(text) ? Number(text.replaceAll('_', '')) : NaN;
  if (!Number.isSafeInteger(value)) throw new InvalidArgumentError('It must be a whole number, 0 or more.');
  return value;
}

export function repeatable(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

function addSetting(text: string, settings: Settings = {}): Settings {
  const match = /^([^=]+)=\s*(-?\d+)\s*$/.exec(text);
  if (!match || !Number.isSafeInteger(Number(match[2])))
    throw new InvalidArgumentError('Write NAME=VALUE with an integer value, as in k=3.');
  return { ...settings, [match[1].trim()]: Number(match[2]) };
}

/** The options of every command that reads a model, and an example for its help. */
export function withModelOptions(command: Command, example: string): Command {
  return command
    .option('--set <NAME=VALUE>', 'set a constant, or a parameter of the top module (repeatable)', addSetting)
    .option('--json', 'print one JSON object')
    .addHelpText('after', `\nExample:\n  garland ${command.name()} ${example}`);
}

/** The options of every command that makes a run. */
export function withRunOptions(command: Command): Command {
  return command
    .option('--seed <S>', "the seed of all random choices (default: the scenario's, or 1)", wholeNumber)
    .option('--no-scenario', "ignore the model's scenario");
}
