// The two things that Playwright cannot do in an ordinary Firefox.
import { expect, type Locator } from '@playwright/test';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const FIREFOX_DOWNLOADS = join('test-results', 'firefox-downloads');

/** A driven pointer starts no native drag, so the page gets the events that one would give. */
export function dragInFirefox(item: Locator, to: [x: number, y: number]): Promise<void> {
  return item.evaluate((source, [clientX, clientY]) => {
    const init = { bubbles: true, cancelable: true, dataTransfer: new DataTransfer(), clientX, clientY };
    const target = document.elementFromPoint(clientX, clientY)!;
    source.dispatchEvent(new DragEvent('dragstart', init));
    target.dispatchEvent(new DragEvent('dragover', init));
    target.dispatchEvent(new DragEvent('drop', init));
    source.dispatchEvent(new DragEvent('dragend', init));
  }, to);
}

function downloads(): string[] {
  if (!existsSync(FIREFOX_DOWNLOADS)) return [];
  return readdirSync(FIREFOX_DOWNLOADS).map((name) => join(FIREFOX_DOWNLOADS, name));
}

/** No event tells of a download that the page made itself, so this watches the folder. */
export async function downloadInFirefox(action: () => Promise<void>): Promise<Buffer> {
  const earlier = new Set(downloads());
  // Firefox leaves the file empty until it renames a finished `.part` file over it.
  const finished = (): string | undefined =>
    downloads().find((path) => !earlier.has(path) && !path.endsWith('.part') && statSync(path).size > 0);
  await action();
  await expect.poll(finished).toBeDefined();
  return readFileSync(finished()!);
}
