import { Problem, type ProblemCode, type SourceLocation } from './problem.js';

export const MiB = 1024 * 1024;

interface Limit {
  variable: string;
  initial: number;
  unit: string;
  subject: string;
  code: ProblemCode;
}

const limit = (name: string, initial: number, unit: string, subject: string, code: ProblemCode): Limit => ({
  variable: `LAZYPRESS_MAX_${name}`,
  initial,
  unit,
  subject,
  code,
});

/** Every limit that a site can run into, with the variable that sets it. */
export const LIMITS = {
  uploadBytes: limit('UPLOAD_BYTES', 256 * MiB, 'bytes', 'the upload', 'too-large'),
  unpackedBytes: limit('UNPACKED_BYTES', 1024 * MiB, 'bytes', 'the unpacked upload', 'too-large'),
  siteBytes: limit('SITE_BYTES', Number.MAX_SAFE_INTEGER, 'bytes', 'what the site would store', 'too-large'),
  entries: limit('ENTRIES', 200_000, 'entries', 'the site', 'too-large'),
  fileBytes: limit('FILE_BYTES', 100 * MiB, 'bytes', 'the file', 'too-large'),
  pageBytes: limit('PAGE_BYTES', 8 * MiB, 'bytes', 'the page source', 'too-large'),
  pathBytes: limit('PATH_BYTES', 1024, 'bytes', 'the path', 'invalid'),
  pathDepth: limit('PATH_DEPTH', 64, 'levels', 'the path', 'invalid'),
  renderMs: limit('RENDER_MS', 10_000, 'ms', 'the render time', 'render-limit'),
  renderBytes: limit('RENDER_BYTES', 512 * MiB, 'bytes', 'the render memory', 'render-limit'),
  outputBytes: limit('OUTPUT_BYTES', 32 * MiB, 'bytes', 'the output', 'render-limit'),
  shellCommands: limit('SHELL_COMMANDS', 250_000, 'commands', 'the script', 'render-limit'),
  includeDepth: limit('INCLUDE_DEPTH', 32, 'levels', 'the nesting of includes', 'render-limit'),
  imagePixels: limit('IMAGE_PIXELS', 60_000_000, 'pixels', 'the picture', 'too-large'),
  fetchMs: limit('FETCH_MS', 300_000, 'ms', 'the fetch', 'busy'),
  stallMs: limit('STALL_MS', 60_000, 'ms', "the wait for the client's next 16 KiB", 'timeout'),
  webhookBytes: limit('WEBHOOK_BYTES', 25 * MiB, 'bytes', 'the webhook body', 'too-large'),
  jsonBytes: limit('JSON_BYTES', 32 * MiB, 'bytes', 'the JSON body', 'too-large'),
};

export type LimitName = keyof typeof LIMITS;
export type Limits = Record<LimitName, number>;

export function limitError(limits: Limits, name: LimitName, location?: SourceLocation): Problem {
  const { variable, unit, subject, code } = LIMITS[name];
  return new Problem(code, `${subject} exceeds the limit of ${limits[name]} ${unit} (${variable})`, location);
}

/** Whether an error is that of a limit on a whole render: its time, its memory or its output. */
export const exceedsRenderLimit = ({ message }: { message: string }): boolean =>
  [LIMITS.renderMs, LIMITS.renderBytes, LIMITS.outputBytes].some(({ variable }) =>
    message.includes(variable),
  );

export function enforceLimit(
  limits: Limits,
  name: LimitName,
  amount: number,
  location?: SourceLocation,
): void {
  if (amount > limits[name]) throw limitError(limits, name, location);
}

/** Passes chunks through, and throws as soon as they add up to more than the limit. */
export async function* limitStream(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  limits: Limits,
  name: LimitName,
  location?: SourceLocation,
): AsyncGenerator<Uint8Array> {
  let total = 0;
  for await (const chunk of chunks) {
    total += chunk.length;
    enforceLimit(limits, name, total, location);
    yield chunk;
  }
}
