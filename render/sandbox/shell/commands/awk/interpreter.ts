import type { Budget } from '../command.js';
import type { Reference } from './built-ins.js';
import { BUILT_INS } from './built-ins.js';
import type { Cell, Memory } from './memory.js';
import type { Streams } from './streams.js';
import type { AwkRule, Expression, Jump, Program, Statement, Target } from './syntax.js';
import type { Scalar } from './values.js';
import { calculate, isTruthy, sprintf, toNumber, toText } from './values.js';

export interface InterpreterOptions {
  program: Program;
  memory: Memory;
  streams: Streams;
  budget: Budget;
  now(): number;
}

/** How a statement ended, if it did not simply finish. */
interface Completion {
  kind: Jump;
  value?: Scalar;
}

/** Carries `exit` or `next` out of a function, through the expression that called it. */
class Unwind {
  readonly completion: Completion;

  constructor(completion: Completion) {
    this.completion = completion;
  }
}

const RECORD: Target = { kind: 'field', index: { kind: 'constant', value: 0 } };

export class Interpreter {
  readonly #options: InterpreterOptions;
  readonly #memory: Memory;
  readonly #openRanges = new Set<AwkRule>();
  #exitCode = 0;

  constructor(options: InterpreterOptions) {
    this.#options = options;
    this.#memory = options.memory;
  }

  /** Resolves to the exit code. */
  async run(): Promise<number> {
    const { program, streams } = this.#options;
    const caught = (error: unknown): Completion => {
      if (error instanceof Unwind) return error.completion;
      throw error;
    };
    let jump = await this.#execute({ kind: 'block', body: program.begin }).catch(caught);
    while (jump?.kind !== 'exit' && program.rules.length + program.end.length > 0) {
      const record = await streams.nextRecord();
      if (record === undefined) break;
      this.#memory.setField(0, record);
      jump = await this.#applyRules().catch(caught);
      if (jump?.kind === 'nextfile') streams.skipFile();
    }
    await this.#execute({ kind: 'block', body: program.end }).catch(caught);
    await streams.closeAll();
    return this.#exitCode;
  }

  async #applyRules(): Promise<Completion | undefined> {
    for (const rule of this.#options.program.rules) {
      if (!this.#openRanges.has(rule) && rule.pattern && !(await this.#test(rule.pattern))) continue;
      if (rule.until) this.#openRanges[(await this.#test(rule.until)) ? 'delete' : 'add'](rule);
      const jump = await this.#execute(rule.action);
      if (jump) return jump;
    }
    return undefined;
  }

  async #execute(statement: Statement | undefined): Promise<Completion | undefined> {
    const memory = this.#memory;
    if (!statement) return undefined;
    switch (statement.kind) {
      case 'expression':
        return void (await this.#evaluate(statement.expression));
      case 'block':
        for (const each of statement.body) {
          const jump = await this.#execute(each);
          if (jump) return jump;
        }
        return undefined;
      case 'if':
        return this.#execute((await this.#test(statement.test)) ? statement.yes : statement.no);
      case 'loop':
      case 'for-in':
        for await (const _ of this.#iterate(statement)) {
          this.#options.budget(this.#options.streams.stdout.length);
          const jump = await this.#execute(statement.body);
          if (jump && jump.kind !== 'continue') return jump.kind === 'break' ? undefined : jump;
        }
        return undefined;
      case 'delete':
        if (statement.keys) return void memory.table(statement.name).delete(await this.#key(statement.keys));
        return void memory.table(statement.name).clear();
      case 'print':
      case 'printf': {
        const values = await this.#evaluateAll(statement.args.length > 0 ? statement.args : [RECORD]);
        const text =
          statement.kind === 'printf'
            ? sprintf(toText(values[0]), values.slice(1))
            : values.map((value) => toText(value, memory.text('OFMT'))).join(memory.text('OFS')) +
              memory.text('ORS');
        const { operator, to } = statement.redirect ?? {};
        return void this.#options.streams.write(text, operator, to && (await this.#text(to)));
      }
      default: {
        const value = statement.value && (await this.#evaluate(statement.value));
        if (statement.kind === 'exit' && statement.value) this.#exitCode = toNumber(value);
        return { kind: statement.kind, value };
      }
    }
  }

  /** Yields once for each pass through a loop's body. */
  async *#iterate(loop: Extract<Statement, { kind: 'loop' | 'for-in' }>): AsyncGenerator<void> {
    if (loop.kind === 'for-in') {
      const keys = [...this.#memory.table(loop.name).keys()];
      // The order is unspecified, but scripts rely on gawk's giving whole numbers in order.
      if (keys.every((key) => /^\d+$/.test(key))) keys.sort((a, b) => Number(a) - Number(b));
      for (const key of keys) yield this.#memory.set(loop.variable, key);
      return;
    }
    await this.#execute(loop.init);
    if (loop.testsLast) yield;
    for (; !loop.test || (await this.#test(loop.test)); await this.#execute(loop.step)) yield;
  }

  async #test(node: Expression): Promise<boolean> {
    return isTruthy(await this.#evaluate(node));
  }

  async #text(node: Expression): Promise<string> {
    return toText(await this.#evaluate(node), this.#memory.text('CONVFMT'));
  }

  async #key(nodes: Expression[]): Promise<string> {
    return (await this.#evaluateAll(nodes)).map((value) => toText(value)).join(this.#memory.text('SUBSEP'));
  }

  async #evaluateAll(nodes: Expression[]): Promise<Scalar[]> {
    const values: Scalar[] = [];
    for (const node of nodes) values.push(await this.#evaluate(node));
    return values;
  }

  async #reference(node: Expression = RECORD): Promise<Reference> {
    const memory = this.#memory;
    if (node.kind === 'variable')
      return { get: () => memory.get(node.name), set: (value) => memory.set(node.name, value) };
    if (node.kind === 'field') {
      const index = Math.trunc(toNumber(await this.#evaluate(node.index)));
      return { get: () => memory.field(index), set: (value) => memory.setField(index, value) };
    }
    if (node.kind !== 'element') throw new Error('a variable is expected');
    const [table, key] = [memory.table(node.name), await this.#key(node.keys)];
    // Naming an element creates it.
    if (!table.has(key)) table.set(key, undefined);
    return { get: () => table.get(key), set: (value) => void table.set(key, value) };
  }

  async #evaluate(node: Expression): Promise<Scalar> {
    const memory = this.#memory;
    switch (node.kind) {
      case 'constant':
        return node.value;
      case 'regexp':
        return Number(memory.pattern(node.source).test(toText(memory.field(0))));
      case 'group':
        return (await this.#evaluateAll(node.items)).at(-1);
      case 'conditional':
        return this.#evaluate((await this.#test(node.test)) ? node.yes : node.no);
      case 'in':
        return Number(memory.table(node.name).has(await this.#key(node.keys)));
      case 'unary':
        if (node.operator === '!') return Number(!(await this.#test(node.operand)));
        return calculate(node.operator, 0, await this.#evaluate(node.operand));
      case 'binary':
        return this.#binary(node);
      case 'assign': {
        const value = await this.#evaluate(node.value);
        const target = await this.#reference(node.target);
        const old = target.get();
        target.set(node.operator ? calculate(node.operator, old, value) : value);
        return node.givesOld ? toNumber(old) : target.get();
      }
      case 'call':
        return Object.hasOwn(BUILT_INS, node.name)
          ? this.#callBuiltIn(node.name, node.args)
          : this.#call(node.name, node.args);
      case 'getline':
        return this.#getline(node);
      default:
        return (await this.#reference(node)).get();
    }
  }

  async #binary({ operator, left, right }: Extract<Expression, { kind: 'binary' }>): Promise<Scalar> {
    if (operator === '&&') return Number((await this.#test(left)) && (await this.#test(right)));
    if (operator === '||') return Number((await this.#test(left)) || (await this.#test(right)));
    if (operator.endsWith('~')) {
      const text = await this.#text(left);
      const pattern = this.#memory.pattern(right.kind === 'regexp' ? right.source : await this.#text(right));
      return Number(pattern.test(text) === (operator === '~'));
    }
    if (operator) return calculate(operator, await this.#evaluate(left), await this.#evaluate(right));
    const joined = (await this.#text(left)) + (await this.#text(right));
    this.#options.budget(joined.length);
    return joined;
  }

  async #callBuiltIn(name: string, nodes: Expression[]): Promise<Scalar> {
    const values: Scalar[] = [];
    for (const node of nodes) values.push(node.kind === 'regexp' ? node.source : await this.#evaluate(node));
    return BUILT_INS[name]?.({ ...this.#options, values, nodes, reference: (node) => this.#reference(node) });
  }

  async #call(name: string, args: Expression[]): Promise<Scalar> {
    const memory = this.#memory;
    const definition = this.#options.program.functions.get(name);
    if (!definition) throw new Error(`the function ${name} is not defined`);
    this.#options.budget();
    const [outer, locals] = [memory.locals, new Map<string, Cell>()];
    for (const [at, parameter] of definition.parameters.entries()) {
      const node = args[at];
      const origin = node?.kind === 'variable' ? memory.cell(node.name) : undefined;
      locals.set(parameter, { value: node && (await this.#evaluate(node)), table: origin?.table, origin });
    }
    memory.locals = locals;
    const jump = await this.#execute(definition.body).finally(() => {
      memory.locals = outer;
    });
    if (jump && jump.kind !== 'return') throw new Unwind(jump);
    return jump?.value;
  }

  async #getline({ target, file, command }: Extract<Expression, { kind: 'getline' }>): Promise<number> {
    const { streams } = this.#options;
    const source = file ?? command;
    const text = source
      ? await streams.read(await this.#text(source), !file).catch(() => null)
      : await streams.nextRecord();
    if (typeof text !== 'string') return text === null ? -1 : 0;
    (await this.#reference(target)).set({ text });
    return 1;
  }
}
