/**
 * BiwaScheme can call JavaScript, so it runs inside QuickJS, which runs inside WebAssembly. There it finds
 * nothing of the host. The machine's memory is copied once it has started, and put back after each task.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSSyncVariant,
} from 'quickjs-emscripten-core';
import { readAsset } from '../../markup/assets.js';
import type { Answer, Task } from './protocol.js';

const PAGE_BYTES = 65536;
/** The least that QuickJS's build takes. */
const INITIAL_PAGES = 256;
const STACK_BYTES = 256 * 1024;
const LIBRARIES = ['library', 'errors', 'schmaltz'];

export class Machine {
  readonly #memory: WebAssembly.Memory;
  readonly #context: QuickJSContext;
  readonly #perform: QuickJSHandle;
  readonly #fresh: Uint8Array;
  #isSound = true;

  private constructor(memory: WebAssembly.Memory, context: QuickJSContext) {
    const exports = context.unwrapResult(
      context.evalCode(sourceOf('main.js'), 'main.js', { type: 'module' }),
    );
    const library = context.newString(
      LIBRARIES.map((name) => readAsset(import.meta.url, `guest/${name}.scm`)).join(''),
    );
    context.unwrapResult(context.callFunction(context.getProp(exports, 'start'), context.undefined, library));
    context.runtime.removeModuleLoader();
    this.#memory = memory;
    this.#context = context;
    this.#perform = context.getProp(exports, 'perform');
    this.#fresh = new Uint8Array(memory.buffer).slice();
  }

  static async start(maxBytes: number): Promise<Machine> {
    const memory = new WebAssembly.Memory({
      initial: INITIAL_PAGES,
      maximum: Math.min(Math.floor(maxBytes / PAGE_BYTES), 32768),
    });
    const variant = (await import('@jitl/quickjs-singlefile-mjs-release-sync'))
      .default as unknown as QuickJSSyncVariant;
    const runtime = (
      await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory: memory }))
    ).newRuntime();
    runtime.setMaxStackSize(STACK_BYTES);
    runtime.setModuleLoader(sourceOf);
    return new Machine(memory, runtime.newContext());
  }

  /** False once it has crashed or grown: memory can only be given back by starting another. */
  get isReusable(): boolean {
    return this.#isSound && this.#memory.buffer.byteLength === this.#fresh.length;
  }

  /** Undefined if the task ran out of time or memory. */
  perform(task: Task, isOverdue: () => boolean): Answer | undefined {
    const context = this.#context;
    this.#isSound = false;
    // Handles are not disposed of, since the memory that they point into is about to be put back.
    context.runtime.setInterruptHandler(isOverdue);
    const result = context.callFunction(
      this.#perform,
      context.undefined,
      context.newString(JSON.stringify(task)),
    );
    if (result.error) return undefined;
    const answer = context.getString(result.value);
    context.runtime.removeInterruptHandler();
    new Uint8Array(this.#memory.buffer).set(this.#fresh);
    this.#isSound = true;
    return JSON.parse(answer) as Answer;
  }
}

function sourceOf(module: string): string {
  if (module !== 'biwascheme') return readAsset(import.meta.url, `guest/${module}`);
  const main = createRequire(import.meta.url).resolve('biwascheme');
  // Its last act on loading is to look through a web page for scripts.
  return readFileSync(main.replace(/[\w.]+$/, 'biwascheme.mjs'), 'utf8').replace(
    /^execute_user_program\(\);$/m,
    '',
  );
}
