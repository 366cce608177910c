/** Tells a module's fibers when Node's event loop has run dry, which is how they learn of a deadlock. */

/** Lets `rts/internal/fibers/event-loop.sld` ask for that. */
const ON_IDLE_GLOBAL = "schwa:onIdle";

export class IdleWatch {
  /** Raises the error for a deadlock in a top level that is blocked as a fiber, and tells whether it was. */
  private wake = (): boolean => false;

  /** For the module's `globals`. */
  readonly globals = { [ON_IDLE_GLOBAL]: (wake: () => boolean): void => void (this.wake = wake) };

  /** Calls `finish` once nothing is left to happen. */
  start(finish: () => void = () => {}): void {
    process.once("beforeExit", () => (this.wake() ? setImmediate(() => this.start(finish)) : finish()));
  }
}
