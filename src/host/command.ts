/** One run of a module as a WASI command. The caller instantiates, in whichever way suits its engine. */
import { ENTER_EXPORT } from "../abi/messages.js";
import { Exit } from "./errors.js";
import { Link, type Extras } from "./link.js";
import { hasExport, ModuleError } from "./module.js";
import type { System } from "./system.js";
import { Wasi } from "./wasi.js";

export interface Command {
  readonly imports: WebAssembly.Imports;
  /** Whether it uses `(schwa js)`, and so may wait, and may leave callbacks that outlive its top level. */
  readonly usesJavaScript: boolean;
  /**
   * Runs the top level to its end and gives the exit status, as a promise if it waits. `onExit` hears of a
   * call of `exit`, even one that a callback makes later.
   */
  start(instance: WebAssembly.Instance, onExit?: (status: number) => void): number | Promise<number>;
}

export const notAProgram = (): ModuleError =>
  new ModuleError("this module is a library, not a program, so there is nothing to run");

export function prepareCommand(module: WebAssembly.Module, system: System, extras: Extras = {}): Command {
  const link = new Link(module, new Wasi(system), extras);
  return {
    imports: link.imports,
    usesJavaScript: hasExport(module, ENTER_EXPORT),
    start(instance, onExit) {
      const { _start: main, memory } = instance.exports;
      if (typeof main !== "function" || !(memory instanceof WebAssembly.Memory)) throw notAProgram();
      let status = 0;
      let settle: ((status: number) => void) | undefined;
      const bridge = link.attach(instance, (code) => {
        status = code;
        link.wasi.closeAll();
        settle?.(code);
        onExit?.(code);
      });
      if (bridge === undefined) return runToEnd(main as () => void, link);
      const outcome = bridge.start(main as () => undefined);
      if (!(outcome instanceof Promise)) return status;
      return new Promise((resolve, reject) => {
        settle = resolve;
        outcome.then(() => resolve(status), reject);
      });
    },
  };
}

function runToEnd(main: () => void, { wasi }: Link): number {
  try {
    main();
    return 0;
  } catch (error) {
    if (error instanceof Exit) return error.status;
    throw error;
  } finally {
    wasi.closeAll();
  }
}
