export type ProblemCode =
  | 'bad-request'
  | 'unauthorized'
  | 'forbidden'
  | 'not-found'
  | 'method-not-allowed'
  | 'timeout'
  | 'conflict'
  | 'precondition-failed'
  | 'too-large'
  | 'invalid'
  | 'render-limit'
  | 'too-many-attempts'
  | 'internal'
  | 'busy'
  | 'disk-full';

/** Where in a site's sources something went wrong. */
export interface Place {
  path?: string;
  line?: number;
}

export interface Diagnostic {
  severity: 'error' | 'warning';
  path: string;
  line?: number;
  message: string;
}

/** A problem as it crosses a thread or process boundary. */
export interface ProblemData extends Place {
  code: ProblemCode;
  message: string;
}

/** The one error type: a code, a cause in plain words, and a place. */
export class Problem extends Error {
  readonly code: ProblemCode;
  readonly place: Place;

  constructor(code: ProblemCode, message: string, { path, line }: Place = {}) {
    super(message);
    this.code = code;
    this.place = { path, line };
  }

  /** Gives any thrown value a code, recognising the faults of the machine. */
  static from(error: unknown): Problem {
    if (error instanceof Problem) return error;
    const message = error instanceof Error ? error.message : String(error);
    const code = error instanceof Error && 'code' in error ? String(error.code) : '';
    if (/^(SQLITE_FULL|SQLITE_IOERR_(WRITE|SHMSIZE|TRUNCATE)|ENOSPC|EDQUOT|EFBIG)$/.test(code)) {
      return new Problem('disk-full', `the data folder's disk is full or refuses writes (${message})`);
    }
    if (/^SQLITE_(BUSY|LOCKED)/.test(code)) {
      return new Problem('busy', 'the database is locked by another process');
    }
    return Object.assign(new Problem('internal', message), { cause: error });
  }

  static revive({ code, message, ...place }: ProblemData): Problem {
    return new Problem(code, message, place);
  }

  /** The cause, led by its file and line. */
  get detail(): string {
    return describe({ ...this.place, message: this.message });
  }

  /** Whether the same sources would fail the same way again. */
  get blamesSources(): boolean {
    return this.code === 'invalid' || this.code === 'too-large' || this.code === 'render-limit';
  }

  toData(): ProblemData {
    return { code: this.code, message: this.message, ...this.place };
  }

  toDiagnostic(fallbackPath = ''): Diagnostic {
    const { path = fallbackPath, line } = this.place;
    return { severity: 'error', path, ...(line ? { line } : {}), message: this.message };
  }
}

export function warning(message: string, { path = '', line }: Place = {}): Diagnostic {
  return { severity: 'warning', path, ...(line ? { line } : {}), message };
}

/** `file:line: message`, the form that editors can jump to. */
export function describe({ path, line, message }: Place & { message: string }): string {
  return path ? `${path}${line ? `:${line}` : ''}: ${message}` : message;
}

export function uniqueDiagnostics(diagnostics: Iterable<Diagnostic>): Diagnostic[] {
  return [...new Map(Array.from(diagnostics, (each) => [describe(each), each])).values()];
}
