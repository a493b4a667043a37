/** The part of BiwaScheme that is used here. */
declare module 'biwascheme' {
  export type Datum = unknown;
  export type Bindings = Record<string, Datum>;

  class Pair {
    constructor(car: Datum, cdr: Datum);
    car: Datum;
    cdr: Datum;
  }
  class SchemeSymbol {
    name: string;
  }
  class Parser {
    static EOS: Datum;
    constructor(text: string);
    i: number;
    getObject(): Datum;
  }
  class Interpreter {
    _execute(a: Datum, code: Datum, f: number, c: Datum[], s: number): Datum;
  }
  class Compiler {
    static expand(form: Datum): Datum;
    run(form: Datum): { il: Datum };
  }
  class Port {
    static current_input: Port;
    static current_output: Port;
    static current_error: Port;
    static CustomOutput: new (
      write: (text: string) => void,
    ) => Port;
    constructor(isInput: boolean, isOutput: boolean);
  }
  class Syntax {
    constructor(name: string, transform: (form: Pair) => Datum);
  }

  const Biwa: {
    TopEnv: Bindings;
    CoreEnv: Bindings;
    nil: Datum;
    undef: Datum;
    eof: Datum;
    Pair: typeof Pair;
    Symbol: typeof SchemeSymbol;
    Parser: typeof Parser;
    Interpreter: typeof Interpreter;
    Compiler: typeof Compiler;
    Port: typeof Port;
    Syntax: typeof Syntax;
    Char: { get(character: string): Datum };
    gensym(): SchemeSymbol;
    equal(a: Datum, b: Datum): boolean;
    to_write(value: Datum): string;
    to_display(value: Datum): string;
    define_libfunc(name: string, min: number, max: number | null, run: (args: never) => Datum): void;
  };
  export default Biwa;
}
