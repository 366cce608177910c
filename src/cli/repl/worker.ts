/** The thread in which the REPL evaluates, so that the terminal's thread can still hear Ctrl-C. */
import { parentPort, workerData } from "node:worker_threads";
import { SystemError } from "../../host/system.js";
import { Mailbox } from "./mailbox.js";
import { runSession, type Request } from "./session.js";

export interface WorkerData {
  readonly args: readonly string[];
  readonly buffer: SharedArrayBuffer;
}

export type WorkerMessage =
  { readonly request: Request; readonly room: number } | { readonly status: number };

const { args, buffer } = workerData as WorkerData;
const mailbox = new Mailbox(buffer);
const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

const status = await runSession(args, {
  read(request, into) {
    const count = mailbox.receive(into, (room) => post({ request, room }));
    if (count === undefined) throw new SystemError("EIO");
    return count;
  },
  takeInterrupt: () => mailbox.swapInterrupt(false),
});
post({ status });
