import { Component, type ReactNode } from 'react';
import { messageOf } from '../../model/errors';
import { newDocument } from '../files/open';
import { undo, useDocument } from '../state/document';
import { downloadDocument } from '../storage/save';

/** Stands in for a screen that failed to draw. The document lives outside React, so it is still whole. */
export class Fallback extends Component<{ children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.fault === undefined) return this.props.children;
    const retry = (): void => this.setState({ fault: undefined });
    return (
      <main className="fallback">
        <h1>Garland could not draw the screen</h1>
        <p role="alert">Your document is unharmed. The cause: {this.state.fault}</p>
        <div className="actions">
          <button className="button primary" onClick={downloadDocument}>
            Download
          </button>
          <button className="button" onClick={retry}>
            Try again
          </button>
          <button
            className="button"
            disabled={useDocument.getState().history.past.length === 0}
            onClick={() => {
              undo();
              retry();
            }}
          >
            Undo the last change
          </button>
          <button className="button" onClick={() => void newDocument().then(retry)}>
            Start a new document
          </button>
        </div>
      </main>
    );
  }
}
