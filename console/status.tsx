/** The status line, which shows the progress or the outcome of the last action. */

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

interface Status {
  message: string;
  isError?: boolean;
  /** How far some work has come, from 0 to 1. */
  progress?: number;
}

let setStatus: (status: Status) => void = () => {};

export const showStatus = (message: string, progress?: number): void => setStatus({ message, progress });

export const showError = ({ message }: Error): void => setStatus({ message, isError: true });

export function StatusLine(): VNode {
  const [{ message, isError, progress }, set] = useState<Status>({ message: '' });
  setStatus = set;
  return (
    <div id="status" class={message ? (isError ? 'shown failure' : 'shown') : ''}>
      <p role="status">{message}</p>
      {progress !== undefined && <progress value={progress} aria-label={message} />}
      {message && progress === undefined && (
        <button type="button" class="quiet" onClick={() => showStatus('')}>
          Dismiss
        </button>
      )}
    </div>
  );
}
