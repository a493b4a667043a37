/** The memory that a worker shares with its watchdog's thread: the stack of spans that are being timed. */

/** Deeper spans share the last slot. */
const SLOTS = 32;
const TASK_BYTES = 160;
const PATH_BYTES = 2048;

export class WatchdogMemory {
  readonly shared: SharedArrayBuffer;
  /** The slot of the innermost span, the deadline by the wall clock, and the length of the path. */
  readonly #header: Float64Array;
  readonly #deadlines: Float64Array;
  /** A number for each span, which tells it from the others that have had its slot. */
  readonly #serials: Float64Array;
  readonly #taskLengths: Uint8Array;
  readonly #tasks: Buffer;
  readonly #path: Buffer;
  #lastSerial = 0;

  constructor(shared = new SharedArrayBuffer(24 + SLOTS * (17 + TASK_BYTES) + PATH_BYTES)) {
    const end = ({ byteOffset, byteLength }: ArrayBufferView): number => byteOffset + byteLength;
    this.shared = shared;
    this.#header = new Float64Array(shared, 0, 3);
    this.#deadlines = new Float64Array(shared, end(this.#header), SLOTS);
    this.#serials = new Float64Array(shared, end(this.#deadlines), SLOTS);
    this.#taskLengths = new Uint8Array(shared, end(this.#serials), SLOTS);
    this.#tasks = Buffer.from(shared, end(this.#taskLengths), SLOTS * TASK_BYTES);
    this.#path = Buffer.from(shared, end(this.#tasks));
  }

  get depth(): number {
    return this.#header[0] as number;
  }

  /** Infinite while the worker has no job. */
  get wallDeadline(): number {
    return this.#header[1] as number;
  }

  set wallDeadline(time: number) {
    this.#header[1] = time;
  }

  /** The file to name if the worker is ended. */
  get path(): string {
    return this.#path.toString('utf8', 0, this.#header[2]);
  }

  set path(path: string) {
    this.#header[2] = this.#path.write(path);
  }

  deadlineAt(depth: number): number {
    return this.#deadlines[depth] as number;
  }

  serialAt(depth: number): number {
    return this.#serials[depth] as number;
  }

  taskAt(depth: number): string {
    const start = depth * TASK_BYTES;
    return this.#tasks.toString('latin1', start, start + (this.#taskLengths[depth] as number));
  }

  /** Gives a slot to a new span. */
  open(depth: number, task: string): void {
    if (depth >= SLOTS) return;
    this.#serials[depth] = ++this.#lastSerial;
    this.#taskLengths[depth] = task ? this.#tasks.write(task, depth * TASK_BYTES, TASK_BYTES, 'latin1') : 0;
  }

  /** Makes a span the innermost. Its deadline is written first, so that the thread never sees it with an old one. */
  activate(depth: number, cpuDeadline: number): void {
    const slot = Math.min(depth, SLOTS - 1);
    this.#deadlines[slot] = cpuDeadline;
    this.#header[0] = slot;
  }
}
