// Settings that were given, but that the other settings or the user's own endpoint leave without their effect.
import { TRAFFIC_SETTINGS } from './ownEndpoint';
import { classCount, REQUEST_RESPONSE, settingName, settingsOf, type Options, type Request } from './settings';

const LENGTHS = ['flits', 'response-flits'] as const;

/** What stops the built-in endpoints from reading a setting. */
function obstacleTo(name: string, options: Options): string | undefined {
  const { traffic = options.traffic, endpoint = options.endpoint } = settingsOf(options.kind)[name];
  const isTimed = options.traffic === 'trace' && (name === 'rate' || name === 'burst');
  if (traffic !== options.traffic || isTimed) return `The traffic is ${options.traffic}`;
  if (endpoint !== options.endpoint) return `The endpoint is ${options.endpoint}`;
  return name === 'classes' && classCount(options) === 1 ? 'There is one message class' : undefined;
}

export function notesOnUnreadSettings({ endpoint, settings = {} }: Request, options: Options): string[] {
  const isOwn = endpoint !== undefined;
  const reasonFor = (name: string): string | undefined =>
    isOwn && TRAFFIC_SETTINGS.includes(name) ? `"${endpoint}" makes its own traffic` : obstacleTo(name, options);
  const given = Object.keys(settingsOf(options.kind)).filter((name) => name in settings);
  const notes = [...new Set(given.flatMap((name) => reasonFor(name) ?? []))].map((reason) => {
    const unread = given.filter((name) => reasonFor(name) === reason);
    return `${reason}, so these have no effect: ${unread.join(', ')}.`;
  });
  const lengths = LENGTHS.filter(
    (name) => options[name] > 1 && (name === 'flits' || options.endpoint === REQUEST_RESPONSE),
  );
  if (!isOwn || lengths.length === 0) return notes;
  const values = lengths.map((name) => `${settingName(options, name)} = ${options[name]}`).join(', ');
  return [
    ...notes,
    `"${endpoint}" decides how long its packets are, so these have no effect on that: ${values}. Any value over 1 only gives the routers wormhole switching.`,
  ];
}
