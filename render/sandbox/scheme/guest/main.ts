import './window.js';
import './syntax-rules.js';
import Biwa, { type Datum } from 'biwascheme';
import type { SchemeResult, SchemeTask } from '../protocol.js';
import { evaluate, load } from './evaluate.js';
import { openFile, TextPort } from './ports.js';
import { failure, Stop, session } from './session.js';

/** Loads the library, once, and takes away whatever would differ from one run to the next. */
export function start(library: string): void {
  Biwa.define_libfunc('string-trim', 1, 1, ([text]: [Datum]) => String(text).trimStart());
  Biwa.define_libfunc('string-trim-both', 1, 1, ([text]: [Datum]) => String(text).trim());
  Biwa.define_libfunc('string-contains', 2, 2, ([text, part]: Datum[]) => {
    const at = String(text).indexOf(String(part));
    return at !== -1 && at;
  });
  load(new TextPort(library, 'library'));
  for (const name of Object.keys(Biwa.TopEnv)) {
    Biwa.CoreEnv[name] = Biwa.TopEnv[name];
    delete Biwa.TopEnv[name];
  }
  for (const name of Object.keys(Biwa.CoreEnv)) {
    if (/^(js-|element-|dom|http-|console-|\.\.$|sleep$|(set-|clear-)?timer)/.test(name))
      delete Biwa.CoreEnv[name];
  }

  let seed = 1;
  Math.random = () => {
    seed = (seed * 48271) % 0x7fffffff;
    return (seed * 0.6180339887498949) % 1;
  };
  Biwa.define_libfunc('current-date', 0, 1, () => {
    if (session.task.clock === undefined) throw new Stop({ needs: 'clock' });
    return new Date(session.task.clock);
  });
}

export function perform(json: string): string {
  session.task = JSON.parse(json) as SchemeTask;
  return JSON.stringify(outcome(session.task));
}

function outcome({ path, text, upTo, prelude, files, outputBytes }: SchemeTask): SchemeResult {
  let output = '';
  const document = Object.assign(new TextPort(text, path), { upTo });
  document.mark();
  Biwa.Port.current_input = document;
  Biwa.Port.current_error = new Biwa.Port.CustomOutput(() => {});
  Biwa.Port.current_output = new Biwa.Port.CustomOutput((piece) => {
    output += piece;
    if (output.length > outputBytes) throw new Stop(failure('', 'outputBytes'));
  });
  try {
    if (files[prelude] !== null) load(openFile(prelude));
    evaluate(new Biwa.Pair(Biwa.CoreEnv.render, Biwa.nil));
    return { output };
  } catch (error) {
    if (error instanceof Stop) return error.outcome;
    const message = String((error as Error | null)?.message ?? error ?? 'out of memory');
    if (/out of memory|string too long/.test(message)) return failure('', 'renderBytes');
    return failure(message.replace(/^(execute: )?unbound symbol/, 'unbound variable'));
  }
}
