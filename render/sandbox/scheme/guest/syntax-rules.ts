/**
 * `define-syntax` with `syntax-rules`, which BiwaScheme lacks. The names that a template binds are made
 * fresh, so a macro does not capture its user's variables. The names that it only refers to are not guarded.
 */
import Biwa, { type Datum } from 'biwascheme';

/** Under an ellipsis, a pattern variable has a list of matches. */
type Match = { datum: Datum } | Match[];
type Matches = Map<Datum, Match>;

const { Pair } = Biwa;
const symbolName = (datum: Datum): string => (datum instanceof Biwa.Symbol ? datum.name : '');
const isRepeated = ({ cdr }: { cdr: Datum }): boolean => cdr instanceof Pair && symbolName(cdr.car) === '...';
const after = (list: Datum, count: number): Datum =>
  count === 0 ? list : after((list as { cdr: Datum }).cdr, count - 1);
const toList = (items: Datum[], tail: Datum): Datum =>
  items.reduceRight((rest, item) => new Pair(item, rest), tail);

function toArray(list: Datum): Datum[] {
  const items: Datum[] = [];
  for (let rest = list; rest instanceof Pair; rest = rest.cdr) items.push(rest.car);
  return items;
}

const symbolsIn = (form: Datum): Datum[] =>
  form instanceof Pair ? [...symbolsIn(form.car), ...symbolsIn(form.cdr)] : symbolName(form) ? [form] : [];

function match(pattern: Datum, form: Datum, literals: Datum[], matches: Matches): boolean {
  if (symbolName(pattern) && !literals.includes(pattern)) {
    if (symbolName(pattern) !== '_') matches.set(pattern, { datum: form });
    return true;
  }
  if (!(pattern instanceof Pair)) return pattern === form || Biwa.equal(pattern, form);
  if (!isRepeated(pattern)) {
    return (
      form instanceof Pair &&
      match(pattern.car, form.car, literals, matches) &&
      match(pattern.cdr, form.cdr, literals, matches)
    );
  }
  const rest = after(pattern, 2);
  const items = toArray(form);
  const count = items.length - toArray(rest).length;
  const each = items.slice(0, count).map((): Matches => new Map());
  if (count < 0 || !each.every((inner, index) => match(pattern.car, items[index], literals, inner)))
    return false;
  for (const symbol of symbolsIn(pattern.car)) {
    if (!literals.includes(symbol) && !/^(_|\.\.\.)$/.test(symbolName(symbol)))
      matches.set(
        symbol,
        each.map((inner) => inner.get(symbol) as Match),
      );
  }
  return match(rest, after(form, count), literals, matches);
}

function fill(template: Datum, matches: Matches): Datum {
  const matched = matches.get(template);
  if (Array.isArray(matched)) throw new Error(`${symbolName(template)} needs an ellipsis in the template`);
  if (matched) return matched.datum;
  if (!(template instanceof Pair)) return template;
  if (!isRepeated(template)) return new Pair(fill(template.car, matches), fill(template.cdr, matches));

  const repeated = symbolsIn(template.car).flatMap((symbol): [Datum, Match[]][] => {
    const each = matches.get(symbol);
    return Array.isArray(each) ? [[symbol, each]] : [];
  });
  const items = (repeated[0]?.[1] ?? []).map((_, index) =>
    fill(
      template.car,
      new Map([
        ...matches,
        ...repeated.map(([symbol, each]): [Datum, Match] => [symbol, each[index] as Match]),
      ]),
    ),
  );
  return toList(items, fill(after(template, 2), matches));
}

function bindersIn(template: Datum): Datum[] {
  const items = toArray(template);
  const [keyword, second, third] = items;
  const inner = items.flatMap(bindersIn);
  if (symbolName(keyword) === 'lambda') return [...symbolsIn(second), ...inner];
  if (!/^(let\*?|letrec\*?|do)$/.test(symbolName(keyword))) return inner;
  const names = (bindings: Datum): Datum[] => toArray(bindings).map((binding) => toArray(binding)[0]);
  return [
    ...(symbolName(second) && symbolName(keyword) === 'let' ? [second, ...names(third)] : names(second)),
    ...inner,
  ];
}

Biwa.CoreEnv['define-syntax'] = new Biwa.Syntax('define-syntax', (definition) => {
  const [, keyword, transformer] = toArray(definition);
  const [kind, literals, ...rules] = toArray(transformer);
  const name = symbolName(keyword);
  if (symbolName(kind) !== 'syntax-rules') throw new Error('define-syntax takes only syntax-rules');

  Biwa.TopEnv[name] = new Biwa.Syntax(name, (form) => {
    for (const [pattern, template] of rules.map(toArray)) {
      const matches: Matches = new Map();
      if (!match(after(pattern, 1), form.cdr, toArray(literals), matches)) continue;
      for (const binder of bindersIn(template)) {
        if (!/^(\.\.\.)?$/.test(symbolName(binder)) && !matches.has(binder))
          matches.set(binder, { datum: Biwa.gensym() });
      }
      return fill(template, matches);
    }
    throw new Error(`no rule of ${name} matches ${Biwa.to_write(form)}`);
  });
  return Biwa.undef;
});
