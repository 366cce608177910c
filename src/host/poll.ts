/** WASI's `poll_oneoff`, as far as Schwa's modules use it: descriptors, and timeouts that are relative. */
import { SystemError, type Stream } from "./system.js";

export const SUBSCRIPTION_BYTES = 48;
export const EVENT_BYTES = 32;

const EVENT_TYPES = { clock: 0, read: 1, write: 2 };
/** Offsets in a subscription, whose first 8 bytes are its `userdata`. So are those of an event. */
const SUBSCRIPTION = { type: 8, fd: 16, timeout: 24, clockFlags: 40 };
const EVENT = { type: 10 };

/** A stream can wait only for itself, so several take turns of this many milliseconds. */
const TURN_MS = 2;

interface Subscription {
  readonly userdata: bigint;
  readonly type: number;
  /** Only a descriptor's has a stream, and only a clock's a finite timeout. */
  readonly stream?: Stream;
  readonly milliseconds: number;
}

function subscriptionAt(view: DataView, at: number, streamOf: (fd: number) => Stream): Subscription {
  const [userdata, type] = [view.getBigUint64(at, true), view.getUint8(at + SUBSCRIPTION.type)];
  if (type === EVENT_TYPES.read || type === EVENT_TYPES.write)
    return {
      userdata,
      type,
      stream: streamOf(view.getUint32(at + SUBSCRIPTION.fd, true)),
      milliseconds: Infinity,
    };
  if (type !== EVENT_TYPES.clock || view.getUint16(at + SUBSCRIPTION.clockFlags, true) !== 0)
    throw new SystemError("ENOTSUP");
  return { userdata, type, milliseconds: Number(view.getBigUint64(at + SUBSCRIPTION.timeout, true)) / 1e6 };
}

let sleepCell: Int32Array | undefined;

/** Blocks until a time of `performance.now`. A page's main thread may not sleep, and can only keep looking. */
function sleepUntil(time: number): void {
  if (time <= performance.now()) return;
  try {
    // Unlike `SharedArrayBuffer`, this needs no isolation from other origins.
    sleepCell ??= new Int32Array(new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer);
    while (performance.now() < time) Atomics.wait(sleepCell, 0, 0, time - performance.now());
  } catch {
    while (performance.now() < time);
  }
}

/** A write never fails for want of room. */
const isReady = ({ type, stream }: Subscription, milliseconds: number): boolean =>
  type === EVENT_TYPES.write || (stream?.ready?.(milliseconds) ?? stream?.type() !== "terminal");

function waitForOne(subscriptions: readonly Subscription[]): Subscription {
  const streams = subscriptions.filter(({ stream }) => stream !== undefined);
  const soonest = subscriptions.reduce((a, b) => (b.milliseconds < a.milliseconds ? b : a));
  // A read that is going to wait may as well wait there.
  if (subscriptions.length === 1 && streams.length === 1) return soonest;
  const end = performance.now() + soonest.milliseconds;
  const turn = streams.length > 1 ? TURN_MS : Infinity;
  for (let left = soonest.milliseconds; ; left = end - performance.now()) {
    const until = Math.min(end, performance.now() + turn);
    const ready = streams.find((each) => isReady(each, Math.max(0, Math.min(left, turn))));
    if (ready !== undefined) return ready;
    sleepUntil(until);
    if (until === end) return soonest;
  }
}

/** Waits for one of the subscriptions, stores its event, and returns the count of events. */
export function poll(subscriptions: DataView, events: DataView, streamOf: (fd: number) => Stream): number {
  const length = subscriptions.byteLength / SUBSCRIPTION_BYTES;
  if (length === 0) throw new SystemError("EINVAL");
  const { userdata, type } = waitForOne(
    Array.from({ length }, (_, i) => subscriptionAt(subscriptions, i * SUBSCRIPTION_BYTES, streamOf)),
  );
  new Uint8Array(events.buffer, events.byteOffset, EVENT_BYTES).fill(0);
  events.setBigUint64(0, userdata, true);
  events.setUint8(EVENT.type, type);
  return 1;
}
