// Doing what a step says.
import type { Model } from '../../model/model';
import { analyse, light } from '../analysis/analyses';
import { QUESTIONS } from '../analysis/questions';
import { ask } from '../debug/inquiry';
import { readExample } from '../files/examples';
import { frameWaves } from '../run/waveView';
import { edit, remarkOnEdit, useDocument } from '../state/document';
import { goToItem, goToPath } from '../state/navigation';
import { goToCycle, play, reset } from '../state/run';
import { showTab } from '../state/screen';
import { settingsFor, settingsOf, withSettings, type Settings } from './settings';
import type { Step } from './step';

/** As one undo step. Tells whether the document has these values now. */
function apply(settings: Settings): boolean {
  const before = settingsOf(useDocument.getState().model);
  if (!edit((model) => withSettings(model, settings))) return false;
  const changes = Object.entries(settings)
    .filter(([name, value]) => before[name] !== value)
    .map(([name, value]) => `${name} is now ${value}.`);
  if (changes.length > 0) remarkOnEdit(changes.join(' '));
  return true;
}

function show(step: Step): void {
  ask(undefined);
  light();
  goToPath(step.inside ?? '');
  if (step.channel !== undefined) goToItem('channel', step.channel);
  showTab(step.tab ?? 'waves');
  reset();
  if (step.cycle !== undefined) {
    goToCycle(step.cycle);
    frameWaves({ from: step.since ?? 0, to: step.cycle + 1 });
  }
  if (step.play) play();
  if (step.why !== undefined) ask({ kind: 'why', channel: step.why });
}

export async function takeStep(example: string, guide: readonly Step[], step: Step): Promise<void> {
  const { origin } = useDocument.getState();
  const original = JSON.parse(await readExample(example)) as Model;
  if (useDocument.getState().origin !== origin || !apply(settingsFor(step, guide, original))) return;
  show(step);
  const question = QUESTIONS.find(({ title }) => title === step.analysis);
  if (question) await analyse(question);
}
