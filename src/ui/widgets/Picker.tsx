import { CommandInput, CommandItem, CommandList, CommandRoot } from 'cmdk';
import { useMemo, useState, type ReactElement } from 'react';
import { grouped } from '../../model/names';
import { showDialog, type Choice } from '../state/screen';
import { Modal } from './Modal';

interface Props {
  readonly title: string;
  readonly description: string;
  readonly choices: readonly Choice[];
  /** More choices, which are too many to list before anything is typed. */
  choicesFor?(search: string): readonly Choice[];
  readonly staysOpen?: boolean;
}

const MAX_LISTED = 80;

function rankOf(label: string, text: string): 0 | 1 | 2 | 3 {
  if (label === text) return 0;
  if (label.startsWith(text)) return 1;
  return label.includes(text) ? 2 : 3;
}

/** The choices that hold every word typed, best first. It is quick enough for the largest models, unlike fuzzy search. */
export function matching<T extends Pick<Choice, 'label' | 'hint' | 'keywords'>>(
  choices: readonly T[],
  search: string,
): T[] {
  const text = search.trim().toLowerCase();
  const words = text.split(/\s+/);
  const ranks: T[][] = [[], [], [], []];
  for (const choice of choices) {
    const label = choice.label.toLowerCase();
    const all = `${label} ${choice.hint ?? ''} ${choice.keywords ?? ''}`.toLowerCase();
    if (!words.every((word) => all.includes(word))) continue;
    ranks[choice.keywords?.toLowerCase() === text ? 0 : rankOf(label, text)].push(choice);
  }
  return ranks.flat();
}

/** A dialog that picks one of many things by typing. */
export function Picker({ title, description, choices, choicesFor, staysOpen }: Props): ReactElement {
  const [search, setSearch] = useState('');
  const found = useMemo(
    () => matching(choices.concat(choicesFor?.(search.trim()) ?? []), search),
    [choices, choicesFor, search],
  );
  const choose = (choice: Choice): void => {
    if (!staysOpen) showDialog(undefined);
    choice.choose();
  };
  return (
    <Modal title={title} description={description}>
      <CommandRoot label={title} shouldFilter={false} className="picker">
        <CommandInput value={search} onValueChange={setSearch} placeholder="Type to search" />
        <CommandList>
          {found.slice(0, MAX_LISTED).map((choice, k) => (
            <CommandItem key={`${k} ${choice.label}`} value={`${k} ${choice.label}`} onSelect={() => choose(choice)}>
              {choice.picture}
              <span>{choice.label}</span>
              <span className="muted hint">{choice.hint}</span>
              {choice.aside}
            </CommandItem>
          ))}
        </CommandList>
        {found.length === 0 && <p className="muted">Nothing matches.</p>}
        {found.length > MAX_LISTED && <p className="muted">{grouped(found.length - MAX_LISTED)} more. Keep typing.</p>}
      </CommandRoot>
    </Modal>
  );
}
