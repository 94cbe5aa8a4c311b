import { useState, type ComponentProps, type ReactElement } from 'react';
import { IconButton } from './IconButton';
import type { OnDemand } from './onDemand';

interface Props extends ComponentProps<typeof IconButton> {
  /** It takes the button over, and starts open. */
  readonly popup: OnDemand<{ button: ReactElement }>;
}

/** A button for a menu or the like, whose code is fetched at the first press. */
export function PopupButton({ popup: Popup, ...props }: Props): ReactElement {
  const [pressed, setPressed] = useState(false);
  const standIn = (
    <IconButton
      aria-haspopup="menu"
      aria-expanded={false}
      {...props}
      onClick={() => setPressed(true)}
      onKeyDown={(event) => {
        if (event.key !== 'ArrowDown') return;
        event.preventDefault();
        setPressed(true);
      }}
    />
  );
  if (!pressed) return standIn;
  return <Popup button={<IconButton {...props} />} fallback={standIn} onFailure={() => setPressed(false)} />;
}
