/** WASI's `poll_oneoff`, as far as Schwa's modules use it: one descriptor, and perhaps a timeout after it. */
import { SystemError, type Stream } from "./system.js";

export const SUBSCRIPTION_BYTES = 48;
export const EVENT_BYTES = 32;

const EVENT_TYPES = { clock: 0, read: 1, write: 2 };
/** Offsets in a subscription, whose first 8 bytes are its `userdata`. So are those of an event. */
const SUBSCRIPTION = { type: 8, fd: 16, timeout: 24, clockFlags: 40 };
const EVENT = { type: 10 };

/** Waits for one of the subscriptions, stores its event, and returns the count of events. */
export function poll(subscriptions: DataView, events: DataView, streamOf: (fd: number) => Stream): number {
  const count = subscriptions.byteLength / SUBSCRIPTION_BYTES;
  if (count === 0) throw new SystemError("EINVAL");
  const type = subscriptions.getUint8(SUBSCRIPTION.type);
  if (count > 2 || (type !== EVENT_TYPES.read && type !== EVENT_TYPES.write))
    throw new SystemError("ENOTSUP");
  const milliseconds = count === 2 ? timeoutAt(subscriptions, SUBSCRIPTION_BYTES) : Infinity;
  const stream = streamOf(subscriptions.getUint32(SUBSCRIPTION.fd, true));
  // A write never fails for want of room. Nor does a read, so one that is going to wait may as well wait there.
  const isReady =
    type === EVENT_TYPES.write ||
    milliseconds === Infinity ||
    (stream.ready?.(milliseconds) ?? stream.type() !== "terminal");

  const userdata = subscriptions.getBigUint64(isReady ? 0 : SUBSCRIPTION_BYTES, true);
  new Uint8Array(events.buffer, events.byteOffset, EVENT_BYTES).fill(0);
  events.setBigUint64(0, userdata, true);
  events.setUint8(EVENT.type, isReady ? type : EVENT_TYPES.clock);
  return 1;
}

/** In milliseconds. The subscription must be to a clock, and relative. */
function timeoutAt(subscriptions: DataView, at: number): number {
  const isClock = subscriptions.getUint8(at + SUBSCRIPTION.type) === EVENT_TYPES.clock;
  if (!isClock || subscriptions.getUint16(at + SUBSCRIPTION.clockFlags, true) !== 0) {
    throw new SystemError("ENOTSUP");
  }
  return Number(subscriptions.getBigUint64(at + SUBSCRIPTION.timeout, true)) / 1e6;
}
