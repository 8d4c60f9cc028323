/**
 * Runs untrusted JavaScript in QuickJS. The guest has the language and nothing else: it reaches
 * only the functions given to `define`, and only strings, numbers and booleans cross the border.
 * Each sandbox has a WebAssembly instance of its own, so dropping it frees all that it held.
 */
import type { QuickJSContext, QuickJSHandle } from 'quickjs-emscripten-core';
import { PRELUDE } from './prelude.ts';

export type Primitive = string | number | boolean | undefined;

export interface SandboxOptions {
  /** Names the script in errors, such as `Collector "vpn"`. */
  label: string;
  /** For one `run` or `call`. */
  timeLimitMs?: number;
  memoryLimitBytes?: number;
}

export const SANDBOX_LIMITS = { timeLimitMs: 5000, memoryLimitBytes: 512 * 2 ** 20 } as const;

const PAGE_BYTES = 65_536;
const INITIAL_PAGES = 256;
/** Small enough for QuickJS to notice an overflow before the host's own stack runs out. */
const STACK_BYTES = 160 * 1024;
const USER_FILE = 'script.js';

export class SandboxError extends Error {
  override name = 'SandboxError';

  constructor(
    label: string,
    /** After any kind but `threw`, the sandbox takes no more calls. */
    readonly kind: 'threw' | 'time' | 'memory' | 'crashed',
    /** The message without the label and line. */
    readonly reason: string,
    readonly line?: number,
    readonly column?: number,
  ) {
    super(`${label}${line === undefined ? '' : `, line ${line}`}: ${reason}`);
  }
}

/** The innermost place of a guest stack trace that lies in the user's script. */
export function placeInScript(stack: string): { line?: number; column?: number } {
  const place = /script\.js:(\d+)(?::(\d+))?/.exec(stack);
  return place ? { line: Number(place[1]), column: place[2] ? Number(place[2]) : undefined } : {};
}

export class Sandbox {
  private deadline = Infinity;
  private depth = 0;
  private isOutOfTime = false;
  private isOutOfMemory = false;
  private failure: SandboxError | undefined = undefined;
  /** What a defined function threw. It ends the guest's run and is thrown again to the caller. */
  private hostError: Error | undefined = undefined;
  private readonly functions = new Map<string, QuickJSHandle>();

  private constructor(
    private readonly context: QuickJSContext,
    private readonly options: Required<SandboxOptions>,
  ) {}

  static async create(given: SandboxOptions): Promise<Sandbox> {
    const options = { ...SANDBOX_LIMITS, ...given };
    // QuickJS's own memory limit does not hold in this build; the size of its memory does.
    const maximum = Math.max(INITIAL_PAGES, Math.ceil(options.memoryLimitBytes / PAGE_BYTES));
    const memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum });
    const { instantiateQuickJs } = await import('./quickjs.ts');
    const runtime = (await instantiateQuickJs(memory)).newRuntime();
    runtime.setMaxStackSize(STACK_BYTES);
    const sandbox = new Sandbox(runtime.newContext(), options);

    // A script can catch its out-of-memory error, so the refusal is noted here.
    const grow = memory.grow.bind(memory);
    memory.grow = (pages): number => {
      sandbox.isOutOfMemory = true;
      const before = grow(pages);
      sandbox.isOutOfMemory = false;
      return before;
    };
    runtime.setInterruptHandler(() => sandbox.mustStop());
    sandbox.runSupport(PRELUDE);
    return sandbox;
  }

  /** Gives the guest a global function. `__now`, if defined, is the time that its `Date` shows. */
  define(name: string, implementation: (...args: Primitive[]) => Primitive | void): void {
    const { context } = this;
    context
      .newFunction(name, (...args) => {
        if (this.hostError || this.failure) return undefined;
        try {
          return this.toGuest(implementation(...args.map((arg) => this.fromGuest(arg))) ?? undefined);
        } catch (error) {
          this.hostError = error instanceof Error ? error : new Error(String(error));
          return undefined;
        }
      })
      .consume((handle) => context.setProp(context.global, name, handle));
  }

  /** Runs the user's script. Errors give their line in it. */
  run(script: string): void {
    this.guard(() => this.context.evalCode(script, USER_FILE, { type: 'global' }));
  }

  /** Runs code of ours, whose lines are left out of errors. */
  runSupport(code: string): void {
    this.guard(() => this.context.evalCode(code, 'support.js', { type: 'global' }));
  }

  /** Calls a global function of the guest. A defined function may call back in. */
  call(name: string, ...args: Primitive[]): Primitive {
    const { context } = this;
    return this.guard(() => {
      let target = this.functions.get(name);
      if (!target) this.functions.set(name, (target = context.getProp(context.global, name)));
      const handles = args.map((arg) => this.toGuest(arg));
      const result = context.callFunction(target, context.undefined, handles);
      for (const handle of handles) handle.dispose();
      return result;
    });
  }

  private mustStop(): boolean {
    this.isOutOfTime ||= performance.now() > this.deadline;
    return (
      this.isOutOfTime || this.isOutOfMemory || this.hostError !== undefined || this.failure !== undefined
    );
  }

  private guard(enter: () => ReturnType<QuickJSContext['evalCode']>): Primitive {
    if (this.failure) throw this.failure;
    if (this.depth++ === 0) this.deadline = performance.now() + this.options.timeLimitMs;
    let thrown: SandboxError | undefined;
    let value: Primitive;
    try {
      const result = enter();
      if (result.error) thrown = result.error.consume((handle) => this.describe(handle));
      else value = result.value.consume((handle) => this.fromGuest(handle));
    } catch (error) {
      this.failure ??= this.limitReached() ?? this.error('crashed', `the script crashed (${String(error)})`);
    } finally {
      this.depth--;
    }
    if (this.hostError) throw this.hostError;
    this.failure ??= this.limitReached(thrown);
    const error = this.failure ?? thrown;
    if (error) throw error;
    return value;
  }

  private limitReached(thrown?: SandboxError): SandboxError | undefined {
    const { timeLimitMs, memoryLimitBytes } = this.options;
    if (this.isOutOfMemory || thrown?.reason === 'InternalError: out of memory') {
      return this.error(
        'memory',
        `the script needed more than ${memoryLimitBytes / 2 ** 20} MB of memory`,
        thrown,
      );
    }
    if (!this.isOutOfTime) return undefined;
    return this.error('time', `the script ran for more than ${timeLimitMs / 1000} seconds at a time`, thrown);
  }

  private describe(handle: QuickJSHandle): SandboxError {
    const { context } = this;
    if (this.isOutOfMemory) return this.error('threw', 'out of memory');
    const isObject = context.typeof(handle) === 'object' && !context.sameValue(handle, context.null);
    const stack = isObject ? context.getProp(handle, 'stack').consume((text) => this.fromGuest(text)) : '';
    return this.error('threw', context.getString(handle).slice(0, 500), placeInScript(String(stack)));
  }

  private error(
    kind: SandboxError['kind'],
    reason: string,
    at?: { line?: number; column?: number },
  ): SandboxError {
    return new SandboxError(this.options.label, kind, reason, at?.line, at?.column);
  }

  private toGuest(value: Primitive): QuickJSHandle {
    const { context } = this;
    if (typeof value === 'string') return context.newString(value);
    if (typeof value === 'number') return context.newNumber(value);
    if (value === undefined) return context.undefined;
    return value ? context.true : context.false;
  }

  private fromGuest(handle: QuickJSHandle): Primitive {
    const { context } = this;
    const type = context.typeof(handle);
    if (type === 'number') return context.getNumber(handle);
    if (type === 'string') return context.getString(handle);
    return type === 'boolean' ? context.sameValue(handle, context.true) : undefined;
  }
}
