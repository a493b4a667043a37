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
import { readAsset } from '../../../common/assets.js';
import type { SchemeResult, SchemeTask } from './protocol.js';

const PAGE_BYTES = 65536;
/** The smallest memory that the QuickJS build accepts. */
const INITIAL_PAGES = 256;
const STACK_BYTES = 256 * 1024;
const LIBRARIES = ['library', 'errors', 'schmaltz'];

export class Machine {
  readonly #memory: WebAssembly.Memory;
  readonly #context: QuickJSContext;
  readonly #perform: QuickJSHandle;
  readonly #fresh: Uint8Array;
  #isIntact = true;

  private constructor(memory: WebAssembly.Memory, context: QuickJSContext) {
    const exports = context.unwrapResult(
      context.evalCode(loadModule('main.js'), 'main.js', { type: 'module' }),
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
    runtime.setModuleLoader(loadModule);
    return new Machine(memory, runtime.newContext());
  }

  /**
   * False after a crash or once memory has grown: WebAssembly memory shrinks only by starting a new machine.
   */
  get isReusable(): boolean {
    return this.#isIntact && this.#memory.buffer.byteLength === this.#fresh.length;
  }

  /** Undefined if the task ran out of time or memory. */
  perform(task: SchemeTask, isOverdue: () => boolean): SchemeResult | undefined {
    const context = this.#context;
    this.#isIntact = false;
    // Handles are not disposed of, since the memory that they point into is about to be put back.
    context.runtime.setInterruptHandler(isOverdue);
    const result = context.callFunction(
      this.#perform,
      context.undefined,
      context.newString(JSON.stringify(task)),
    );
    if (result.error) return undefined;
    const outcome = context.getString(result.value);
    context.runtime.removeInterruptHandler();
    new Uint8Array(this.#memory.buffer).set(this.#fresh);
    this.#isIntact = true;
    return JSON.parse(outcome) as SchemeResult;
  }
}

function loadModule(module: string): string {
  if (module !== 'biwascheme') return readAsset(import.meta.url, `guest/${module}`);
  const main = createRequire(import.meta.url).resolve('biwascheme');
  // On loading, BiwaScheme searches the web page for scripts to run. That call is removed.
  return readFileSync(main.replace(/[\w.]+$/, 'biwascheme.mjs'), 'utf8').replace(
    /^execute_user_program\(\);$/m,
    '',
  );
}
