// A script in plain JavaScript has no type checker, so what it passes is checked here.
import { MODEL_FILE } from '../import/fileNames';
import { InputError } from '../model/errors';
import { suggestion } from '../model/names';

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isText = (value: unknown): boolean => typeof value === 'string';

const OPTIONS = {
  set: [
    'an object of integers',
    (value) => typeof value === 'object' && value !== null && Object.values(value).every(Number.isSafeInteger),
  ],
  cycles: ['a whole number, 0 or more', isCount],
  seed: ['a whole number, 0 or more', isCount],
  timeout: ['a number of seconds above 0', (value) => typeof value === 'number' && value > 0],
  channel: ['a path', isText],
  channels: ['a list of paths', (value) => Array.isArray(value) && value.every(isText)],
} satisfies Record<string, [wanted: string, fits: (value: unknown) => boolean]>;

type Name = keyof typeof OPTIONS;

/** `set` is always allowed. */
export function checkOptions<T extends object>(options: T, ...others: Name[]): T {
  const known: string[] = ['set', ...others];
  if (typeof options !== 'object' || options === null) throw new InputError('The options must be an object.');
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name))
      throw new InputError(
        `There is no option "${name}".${suggestion(name, known) || ` It takes ${known.join(', ')}.`}`,
      );
    const [wanted, fits] = OPTIONS[name as Name];
    if (value !== undefined && !fits(value)) throw new InputError(`"${name}" must be ${wanted}.`);
  }
  return options;
}

export function bytesOf(contents: unknown): Uint8Array {
  if (ArrayBuffer.isView(contents)) return new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
  if (typeof contents !== 'string')
    throw new InputError('load takes a text or bytes. A model that is already an object needs no loading.');
  if (!/[\n{;]/.test(contents) && MODEL_FILE.test(contents))
    throw new InputError(`load takes a file's contents, not its name. Read "${contents}" first.`);
  return new TextEncoder().encode(contents);
}
