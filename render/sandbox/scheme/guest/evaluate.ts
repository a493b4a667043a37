/** `eval`, `load`, and environments. */
import Biwa, { type Bindings, type Datum } from 'biwascheme';
import { openFile, type TextPort } from './ports.js';
import { failure, Stop, session } from './session.js';

/** The interpreter has one top level, so an environment's bindings are moved into it while it is in use. */
class Environment {
  saved: Bindings = {};
}

const interaction = new Environment();
let current = interaction;
/**
 * The exception handlers of the innermost evaluation. A handler works only in the interpreter that installed
 * it.
 */
let handlers = Biwa.nil;

function enter(environment: Environment): Environment {
  const left = current;
  if (environment === left) return left;
  left.saved = { ...Biwa.TopEnv };
  for (const name of Object.keys(Biwa.TopEnv)) delete Biwa.TopEnv[name];
  Object.assign(Biwa.TopEnv, environment.saved);
  current = environment;
  return left;
}

export function evaluate(form: Datum, environment: Datum = current): Datum {
  if (!(environment instanceof Environment))
    throw new Error(`${Biwa.to_write(environment)} is not an environment`);
  const left = enter(environment);
  const outer = handlers;
  handlers = Biwa.nil;
  try {
    const expanded = Biwa.Compiler.expand(form);
    const value = execute(new Biwa.Interpreter(), expanded);
    return isAssignment(expanded) ? Biwa.undef : (value ?? Biwa.undef);
  } finally {
    enter(left);
    handlers = outer;
  }
}

function execute(interpreter: InstanceType<typeof Biwa.Interpreter>, form: Datum): Datum {
  try {
    return interpreter._execute(form, new Biwa.Compiler().run(form).il, 0, [], 0);
  } catch (error) {
    if (!(error instanceof Error) || handlers === Biwa.nil) throw error;
    return execute(interpreter, new Biwa.Pair(Biwa.CoreEnv.error, new Biwa.Pair(error.message, Biwa.nil)));
  }
}

/** BiwaScheme returns a value for `define` and `set!`, which must not be printed. */
function isAssignment(form: Datum): boolean {
  if (!(form instanceof Biwa.Pair) || form.cdr === Biwa.nil || !(form.car instanceof Biwa.Symbol))
    return false;
  return /^(define|set!|render-(specials|unprintables|environment))$/.test(form.car.name);
}

/** Runs `action` one level of inclusion further in. */
function nested<T>(action: () => T): T {
  const { at } = session;
  if (session.depth++ > session.task.includeDepth) throw new Stop(failure('', 'includeDepth'));
  try {
    const result = action();
    session.at = at;
    return result;
  } finally {
    session.depth--;
  }
}

export function load(port: TextPort): Datum {
  const gap = /(\s+|;.*)*/y;
  for (;;) {
    gap.lastIndex = port.offset;
    gap.test(port.text);
    port.mark(gap.lastIndex);
    const form = port.read();
    if (form === Biwa.eof) return Biwa.undef;
    evaluate(form);
  }
}

for (const name of ['load', 'include']) {
  Biwa.define_libfunc(name, 1, 1, ([file]: [Datum]) => nested(() => load(openFile(String(file)))));
}
for (const name of ['environment', 'scheme-report-environment', 'null-environment']) {
  Biwa.define_libfunc(name, 0, null, () => new Environment());
}
Biwa.define_libfunc('interaction-environment', 0, 0, () => interaction);
Biwa.define_libfunc('eval', 1, 2, ([form, environment]: Datum[]) => evaluate(form, environment));
Biwa.define_libfunc('%nested', 1, 1, ([thunk]: Datum[]) =>
  nested(() => evaluate(new Biwa.Pair(thunk, Biwa.nil))),
);
Biwa.define_libfunc('%handlers', 0, 1, ([replacement = handlers]: Datum[]) => {
  handlers = replacement;
  return handlers;
});
Biwa.define_libfunc('%fail', 1, null, ([message, ...irritants]: Datum[]) => {
  throw new Error([Biwa.to_display(message), ...irritants.map((each) => Biwa.to_write(each))].join(' '));
});
Biwa.define_libfunc('void', 0, null, () => Biwa.undef);
Biwa.define_libfunc('void?', 1, 1, ([value]: Datum[]) => value === undefined || value === Biwa.undef);
