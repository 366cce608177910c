/** Tells this process's own program when Node's event loop has run dry, which is how its fibers find a deadlock. */

/** The global function through which `rts/internal/fibers/event-loop.sld` asks for that. */
const ON_IDLE = "schwa:onIdle";

/** Call it just before the program starts. It calls `finish` once nothing is left to happen. */
export function whenIdle(finish: () => void): void {
  /** Raises the error for a deadlock in a top level that is blocked as a fiber, and tells whether it was. */
  let wake = (): boolean => false;
  // Only the first module to ask is heard: any other is one that the program has loaded.
  const listen = (given: () => boolean): void => {
    wake = given;
    Reflect.deleteProperty(globalThis, ON_IDLE);
  };
  Object.defineProperty(globalThis, ON_IDLE, { value: listen, configurable: true });
  const watch = (): void => void process.once("beforeExit", () => (wake() ? setImmediate(watch) : finish()));
  watch();
}
