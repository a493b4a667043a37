/** The syntax tree of an awk program. */

export type Target =
  | { kind: 'variable'; name: string }
  | { kind: 'element'; name: string; keys: Expression[] }
  | { kind: 'field'; index: Expression };

export type Expression =
  | Target
  | { kind: 'constant'; value: number | string }
  | { kind: 'regexp'; source: string }
  /** Parentheses, which hold several expressions before `in` and after `print`. */
  | { kind: 'group'; items: Expression[] }
  | { kind: 'unary'; operator: string; operand: Expression }
  /** Concatenation has an empty operator. */
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'conditional'; test: Expression; yes: Expression; no: Expression }
  /** `operator` is empty for `=`, and `+` for `+=`. `x++` is an assignment that gives the old value. */
  | { kind: 'assign'; operator: string; target: Target; value: Expression; givesOld?: boolean }
  | { kind: 'in'; keys: Expression[]; name: string }
  | { kind: 'call'; name: string; args: Expression[] }
  | { kind: 'getline'; target?: Target; file?: Expression; command?: Expression };

export type Statement =
  | { kind: 'expression'; expression: Expression }
  | { kind: 'block'; body: Statement[] }
  | { kind: 'print' | 'printf'; args: Expression[]; redirect?: { operator: string; to: Expression } }
  | { kind: 'if'; test: Expression; yes: Statement; no?: Statement }
  | {
      kind: 'loop';
      init?: Statement;
      test?: Expression;
      step?: Statement;
      body: Statement;
      testsLast?: boolean;
    }
  | { kind: 'for-in'; variable: string; name: string; body: Statement }
  | { kind: 'delete'; name: string; keys?: Expression[] }
  | { kind: Jump; value?: Expression };

export type Jump = 'break' | 'continue' | 'next' | 'nextfile' | 'return' | 'exit';

export interface AwkRule {
  pattern?: Expression;
  /** The second pattern of a range. */
  until?: Expression;
  action: Statement;
}

export interface Program {
  begin: Statement[];
  rules: AwkRule[];
  end: Statement[];
  functions: Map<string, { parameters: string[]; body: Statement }>;
}
