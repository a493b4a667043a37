/** Turns the driver's errors into problems, which never hold a password. */

import pg from 'pg';
import { Problem } from '../../common/problem.js';
import { toStandardUrl } from '../database-url.js';

/** The server cannot be used for now. `reason` is the SQLSTATE, or Node's code for the failure. */
export class Unavailable extends Problem {
  readonly reason: string | undefined;

  constructor({ message, code }: NodeJS.ErrnoException) {
    super('busy', `the database is unavailable (${message || code})`);
    this.reason = code;
  }
}

export const CREATE_DATABASE = 'createdb --encoding=UTF8 --locale=C --template=template0 NAME';

/** What to do about a failure to open the store, by a pattern for its code and message. The first match counts. */
const CURES: [RegExp, string][] = [
  [
    /^ERR_TLS_CERT_ALTNAME_INVALID/,
    'Use a host name that is in the certificate, or check only its issuer with uselibpqcompat=true&sslmode=verify-ca',
  ],
  [
    /^(\w*SELF_SIGNED_CERT|UNABLE_TO_(GET_ISSUER|VERIFY))/,
    "The certificate is checked even with sslmode=require. Add sslrootcert=/path/to/ca.pem to the URL, with its issuer's certificate, or use sslmode=no-verify to encrypt without a check",
  ],
  [/does not support SSL/, 'Turn on ssl in the server, or use sslmode=disable'],
  [/^ENOENT .*, open '/, 'Check the paths in sslrootcert, sslcert and sslkey'],
  [/^ENOENT/, "Check that the server runs, and that host= names its socket's folder and port= its port"],
  [/^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN)/, 'Check the host and the port, and that the server runs'],
  [/password must be a/, 'The server wants a password: put it in the URL, or in PGPASSWORD'],
  [
    /^28000 .*pg_hba/,
    'Allow this client in pg_hba.conf. If that asks for TLS, add sslmode=verify-full to the URL',
  ],
  [/^3D000/, `Create it with "${CREATE_DATABASE}"`],
  [/^25006/, 'Connect to the primary server, with default_transaction_read_only off'],
  [
    /^(42501|3F000)/,
    'Make the user the owner of the database, or give it CREATE on a schema in its search_path',
  ],
  [/^42P07/, 'The database has tables of another program. Give lazypress an empty one'],
];

/** The classes of error are in appendix A of PostgreSQL's manual. */
export function toProblem(error: Error): Problem {
  const code = error instanceof pg.DatabaseError ? (error.code ?? '') : undefined;
  if (code === '53100') return new Problem('disk-full', "the database's disk is full");
  if (code === '22021') return new Problem('bad-request', 'text must not have a NUL character');
  return code === undefined || /^(08|25|40|53|55|57|58)/.test(code)
    ? new Unavailable(error)
    : Problem.from(error);
}

/** Names the host, the database, the cause and its cure, and never the login or the options. */
export function cannotOpen(url: string, error: unknown): Problem {
  const { host, pathname, searchParams } = new URL(toStandardUrl(url));
  const problem = Problem.from(error);
  const reason =
    problem instanceof Unavailable ? problem.reason : (problem.cause as NodeJS.ErrnoException)?.code;
  const cure = CURES.find(([pattern]) => pattern.test(`${reason} ${problem.message}`))?.[1];
  const cause = `PostgreSQL at ${searchParams.get('host') ?? host}${pathname}: ${problem.message}`;
  return new Problem(
    problem.code === 'internal' ? 'invalid' : problem.code,
    cure ? `${cause}. ${cure}` : cause,
  );
}
