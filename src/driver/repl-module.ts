/** The program behind the REPL, which the package's build compiles to an asset, and the made-up files that it talks through. */
import { SystemError, type FileStatus, type Folder, type Stream, type System } from "../host/system.js";

export const REPL_ASSET = "repl.wasm";
export const REPL_SOURCE = "(import (schwa internal repl)) (repl)";

const CONTROL_FOLDER = "/.schwa-repl";

const EMPTY_FILE: FileStatus = {
  type: "file",
  ...{ device: 0n, inode: 0n, links: 1n, size: 0n, accessed: 0n, modified: 0n, changed: 0n },
};

export interface ReplHost {
  /** What comes next is to start a line. */
  onFreshLine(): void;
  /** A name has been bound. */
  onName(name: string): void;
  /** Whether the input is now for the REPL itself, and not for the code being evaluated. */
  onWantsForm(wantsForm: boolean): void;
  /** Tells whether the evaluation is to stop, and forgets it. */
  takeInterrupt(): boolean;
}

function lineSink(onLine: (line: string) => void): Stream {
  const decoder = new TextDecoder();
  let rest = "";
  return {
    type: () => "other",
    write(bytes) {
      const lines = (rest + decoder.decode(bytes, { stream: true })).split("\n");
      rest = lines.pop() ?? "";
      lines.forEach(onLine);
      return bytes.length;
    },
  };
}

/** The folder to give the module, beside the user's own. `rts/internal/repl.sld` is the other side. */
export function replControl(host: ReplHost): System["folders"][number] {
  const events = lineSink((event) => {
    if (event === "fresh-line") host.onFreshLine();
    else if (event.startsWith("name ")) host.onName(event.slice("name ".length));
    else host.onWantsForm(event === "ready");
  });
  const folder: Folder = {
    open: () => events,
    status() {
      if (!host.takeInterrupt()) throw new SystemError("ENOENT");
      return EMPTY_FILE;
    },
    unlink() {
      throw new SystemError("EPERM");
    },
  };
  return [CONTROL_FOLDER, folder];
}
