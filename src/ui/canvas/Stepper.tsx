import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Extent } from '../../drawing/copies';

interface Props {
  readonly extent: Extent;
  readonly value: bigint;
  /** What a screen reader calls it. */
  readonly label: string;
  onChange(value: bigint): void;
}

export function Stepper({ extent: { index, lo, hi }, value, label, onChange }: Props): ReactElement {
  const [draft, setDraft] = useState<string>();
  const choose = (wanted: bigint): void => {
    if (wanted >= lo && wanted <= hi) onChange(wanted);
  };
  const byKey: Record<string, bigint | undefined> = { ArrowUp: value + 1n, ArrowDown: value - 1n, Home: lo, End: hi };
  return (
    <span className="stepper" title={`${index} runs from ${lo} to ${hi}`}>
      <var>{index}</var>
      <button aria-label={`Previous ${label}`} tabIndex={-1} disabled={value <= lo} onClick={() => choose(value - 1n)}>
        <ChevronLeft aria-hidden />
      </button>
      <input
        role="spinbutton"
        inputMode="numeric"
        aria-label={label}
        aria-valuemin={Number(lo)}
        aria-valuemax={Number(hi)}
        aria-valuenow={Number(value)}
        style={{ width: `${Math.max(String(lo).length, String(hi).length) + 1}ch` }}
        value={draft ?? String(value)}
        onFocus={({ target }) => target.select()}
        onBlur={() => setDraft(undefined)}
        onChange={({ target }) => {
          setDraft(target.value);
          if (/^-?\d+$/.test(target.value)) choose(BigInt(target.value));
        }}
        onKeyDown={(event) => {
          const wanted = byKey[event.key];
          if (wanted === undefined) return;
          event.preventDefault();
          setDraft(undefined);
          choose(wanted);
        }}
      />
      <button aria-label={`Next ${label}`} tabIndex={-1} disabled={value >= hi} onClick={() => choose(value + 1n)}>
        <ChevronRight aria-hidden />
      </button>
    </span>
  );
}
