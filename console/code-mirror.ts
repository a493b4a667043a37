/** The editor. This file, with CodeMirror, is loaded on first use. */

import { markdown } from '@codemirror/lang-markdown';
import { unifiedMergeView } from '@codemirror/merge';
import { EditorState } from '@codemirror/state';
import { basicSetup, EditorView } from 'codemirror';

export interface EditorOptions {
  path: string;
  text: string;
  /** If this is given, the editor shows how `text` differs from it. */
  original?: string;
  line?: number;
  /** If this is absent, the editor is read-only. */
  onChange?(text: string): void;
}

/** CodeMirror's colours are made for a light page, so the editor stays light in dark mode too. */
const THEME = EditorView.theme({
  '&': { height: '100%', background: '#fff', color: '#23211e', colorScheme: 'light', fontSize: '0.9rem' },
  '.cm-gutters': { color: '#595959' },
});

/**
 * Creates an editor, and returns the function that removes it. The editor is in a shadow root, where CodeMirror's
 * styles need no exception to the content security policy.
 */
export function createEditor(
  place: HTMLElement,
  { path, text, original, line = 1, onChange }: EditorOptions,
): () => void {
  const root = place.shadowRoot ?? place.attachShadow({ mode: 'open' });
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const view = new EditorView({
    root,
    parent: root,
    doc: text,
    extensions: [
      [basicSetup, THEME, EditorView.lineWrapping, EditorState.readOnly.of(!onChange)],
      EditorView.contentAttributes.of({ 'aria-label': path, tabindex: '0' }),
      /\.(md|markdown)$/i.test(path) ? markdown() : [],
      original === undefined
        ? []
        : unifiedMergeView({
            original,
            mergeControls: !!onChange,
            collapseUnchanged: onChange ? undefined : {},
          }),
      EditorView.updateListener.of(
        ({ docChanged, state: { doc } }) => docChanged && onChange?.(doc.sliceString(0, doc.length, lineEnd)),
      ),
    ],
  });
  const { from } = view.state.doc.line(Math.min(line, view.state.doc.lines));
  if (line > 1)
    view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: 'center' }) });
  return () => view.destroy();
}
