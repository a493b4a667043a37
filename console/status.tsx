/** The one line that says what has happened. */

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

interface Status {
  message: string;
  isError?: boolean;
  /** How far some work has come, from 0 to 1. */
  share?: number;
}

let setStatus: (status: Status) => void = () => {};

export const showStatus = (message: string, share?: number): void => setStatus({ message, share });

export const showError = ({ message }: Error): void => setStatus({ message, isError: true });

export function StatusLine(): VNode {
  const [{ message, isError, share }, set] = useState<Status>({ message: '' });
  setStatus = set;
  return (
    <div id="status" class={message ? (isError ? 'shown failure' : 'shown') : ''}>
      <p role="status">{message}</p>
      {share !== undefined && <progress value={share} aria-label={message} />}
      {message && share === undefined && (
        <button type="button" class="quiet" onClick={() => showStatus('')}>
          Dismiss
        </button>
      )}
    </div>
  );
}
