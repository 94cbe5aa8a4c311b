// What the generator's dialog would give: a picture, and what becomes of the user's edits.
import { useMemo, type ReactElement, type ReactNode } from 'react';
import { moduleNamed, withModule } from '../../../edit/change';
import type { Model } from '../../../model/model';
import { plural } from '../../../model/names';
import type { Regenerated } from '../../../noc/regenerate/regenerate';
import { describeSetting } from '../../../noc/regenerate/stored';
import { Thumbnail } from '../../widgets/Thumbnail';

/** Routing more wires than this would hold up the typing. */
const MAX_PREVIEW_WIRES = 1200;
const MAX_ERRORS_SHOWN = 10;

export function Preview({ model }: { model: Model }): ReactElement {
  const { nodes, channels } = moduleNamed(model, model.top);
  const isLarge = channels.length > MAX_PREVIEW_WIRES;
  const shown = useMemo(
    () => (isLarge ? withModule(model, model.top, () => ({ channels: [] })) : model),
    [model, isLarge],
  );
  return (
    <>
      <Thumbnail model={shown} />
      <p className="muted" role="status">
        {model.title ?? 'The network'}: {plural(nodes.length, 'instance')} of{' '}
        {plural(model.modules.length - 1, 'module')}. {model.description}
      </p>
    </>
  );
}

function List({ title, tone, items }: { title: string; tone?: string; items: readonly ReactNode[] }): ReactNode {
  if (items.length === 0) return null;
  return (
    <section>
      <h3 className={tone}>{title}</h3>
      <ul aria-label={title}>
        {items.map((item, k) => (
          <li key={k}>{item}</li>
        ))}
      </ul>
    </section>
  );
}

/** The worst comes first. */
export function Report({ result }: { result: Regenerated }): ReactElement {
  const { settings, kept, lost, errors, notes } = result;
  const more = errors.length - MAX_ERRORS_SHOWN;
  const losses = lost.map(({ what, why }) => (
    <>
      {what}. <span className="muted">{why}</span>
    </>
  ));
  return (
    <div className="report" role="region" aria-label="What regenerating does" tabIndex={0}>
      <p>{settings.length > 0 ? `Changes ${settings.map(describeSetting).join(', ')}.` : 'No setting changes.'}</p>
      <List
        title="Errors in the result"
        tone="error"
        items={more > 0 ? [...errors.slice(0, MAX_ERRORS_SHOWN), `And ${more} more.`] : errors}
      />
      <List title="Cannot be kept" tone="warning" items={losses} />
      <List title="Kept" items={kept} />
      {kept.length + lost.length === 0 && <p className="muted">The network has no edits to keep.</p>}
      <List title="Notes" items={notes} />
    </div>
  );
}
