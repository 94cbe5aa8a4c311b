import { useEffect, type ReactElement } from 'react';
import { templateOf } from '../canvas/adding';
import { useDocument } from '../state/document';
import { useLibraries } from '../state/libraries';
import { loadTopics, useTopics } from '../state/topics';
import { matching } from '../widgets/Picker';
import { SymbolIcon } from '../widgets/pictures';
import { homeOfPart, partsFor } from './parts';
import { placeable } from './placing';

/** The primitives and modules whose name or description holds every word of the search. */
export function SearchResults({ search }: { search: string }): ReactElement {
  const model = useDocument((state) => state.model);
  const host = useDocument((state) => state.location.module);
  const topics = useTopics((state) => state.topics);
  // Added libraries are searched too.
  useLibraries();
  useEffect(loadTopics, []);
  const parts = partsFor(model, host, topics).map(({ label, help, ...part }) => ({ label, hint: help, part }));
  const found = matching(parts, search);
  return (
    <>
      <ul className="found" aria-label="Found">
        {found.map(({ label, hint, part }) => (
          <li key={JSON.stringify(part)} className="row">
            <button className="list-button" title={`${label}: ${hint}`} {...placeable(part)}>
              {part.source === 'primitive' && <SymbolIcon node={templateOf(part)} model={homeOfPart(part, model)} />}
              <span className="clip">{label}</span>
              {part.source === 'document' && <span className="muted">here</span>}
              {part.library !== undefined && <span className="muted clip">{part.library}</span>}
            </button>
          </li>
        ))}
      </ul>
      <p className="muted" role="status">
        {found.length === 0 && 'Nothing matches.'}
      </p>
    </>
  );
}
