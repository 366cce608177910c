/** Calls both ways between JavaScript and one instance, with values of any kind. */
import type { Manifest } from "../../abi/manifest.js";
import { Aspect, Message, PROBE_EXPORT, QUICK_RETURN_EXPORT } from "../../abi/messages.js";
import { Exit, SchemeError } from "../errors.js";
import type { Gate } from "../gate.js";
import { Channel, countToPass, NOTHING_DROPPED, type Entry, type Procedure } from "./channel.js";
import { Failures } from "./failures.js";
import { JsValues, SchemeValues } from "./handles.js";
import { unflatten } from "./operations/flat-form.js";
import { perform, type World } from "./operations/requests.js";
import type { Describe } from "./scheme-value.js";
import { isSmall } from "./wire/mailbox.js";
import { Reader } from "./wire/reader.js";
import { Writer } from "./wire/writer.js";

const { RETURN, CALL, SHORT_CALL, CALLBACK, THROW, FULFILL, REJECT, COLLECT, DESCRIBE } = Message;
const { RAISE, ESCAPE, AWAIT } = Message;

/** Past this many calls inside one another, each first makes sure of the stack that Scheme may need. */
const TRUSTED_NESTING = 8;

export interface Surroundings {
  readonly gate: Gate;
  /** A module of version 1 has none. */
  readonly manifest: Manifest | undefined;
  readonly world: World;
  /** Ends, by returning or by throwing, each call that meets an `exit` or comes after one. */
  readonly onExit: (status: number) => void;
}

export class Bridge extends Channel {
  declare protected readonly reader: Reader;
  declare protected readonly writer: Writer;
  declare private readonly quickReturn: Entry | undefined;
  declare private readonly ours: JsValues;
  declare private readonly theirs: SchemeValues;
  private readonly failures = new Failures();
  /** Whether the copies of arrays that `(schwa js)` gets stand for their originals. */
  private readonly keepsOriginals: boolean;
  /** The numbers of the procedures that are called with `CALLBACK`. */
  private readonly isCallback: boolean[] = [];
  /** The requests that are under way. */
  private nesting = 0;

  constructor(
    exports: WebAssembly.Exports,
    private readonly surroundings: Surroundings,
  ) {
    super(exports, surroundings.gate);
    const { manifest } = surroundings;
    this.keepsOriginals = manifest?.boundary === "javascript";
    this.quickReturn = exports[QUICK_RETURN_EXPORT] as Entry | undefined;
    this.ours = new JsValues();
    this.theirs = new SchemeValues();
    this.writer = new Writer(this.mailbox, this.gate, this.ours, this.theirs);
    this.reader = new Reader(this.mailbox, this.ours, this.theirs, {
      makeFunction: (number, counts) => this.functionFor(number, counts),
      describe: manifest && this.describe,
    });
  }

  collect(): void {
    this.call(COLLECT, 0, []);
  }

  /**
   * Makes a function an export, whose arguments and results are plain copies even if it was a callback first.
   * Gives the number of its procedure, if it is one of this instance's.
   */
  markExport(exported: object): number | undefined {
    const number = this.theirs.numberOf(exported);
    if (number !== undefined) this.isCallback[number] = false;
    return number;
  }

  override call(kind: number, subject: number, values: readonly unknown[]): unknown {
    try {
      if (this.nesting > TRUSTED_NESTING) checkStack(this.exports[PROBE_EXPORT] as Entry);
      this.send(kind, subject, values, kind !== CALL);
    } catch (error) {
      return this.end(error);
    }
    return this.deliver(this.enter);
  }

  private readonly describe: Describe = (handle, aspect) => {
    const answer = this.call(DESCRIBE, 0, [handle, aspect]);
    return aspect === Aspect.JSON ? unflatten(answer) : answer;
  };

  private functionFor(number: number, counts: number): Procedure {
    const { kind, subject } = this.mailbox;
    this.isCallback[number] =
      this.keepsOriginals && (kind === RETURN ? subject === CALLBACK : kind !== RAISE);
    const made = this.quickFunction(number, counts, (...args) => {
      const count = countToPass(counts, args.length);
      return this.call(this.kindOfCall(number), number, count < args.length ? args.slice(0, count) : args);
    });
    const fewest = 31 - Math.clz32(counts & -counts);
    return fewest > 0 ? Object.defineProperty(made, "length", { value: fewest }) : made;
  }

  protected override kindOfCall(number: number): number {
    return this.isCallback[number] ? CALLBACK : CALL;
  }

  protected override takesQuickCall(): boolean {
    return this.nesting === 0 && this.needsNoMessage();
  }

  private needsNoMessage(): boolean {
    return this.gate.isOpen && this.theirs.dropped.length === 0;
  }

  protected override end(error: unknown): void {
    if (!(error instanceof Exit)) throw error;
    this.surroundings.onExit(error.status);
  }

  /** Posts a message, with the news of the handles that have died. */
  private send(kind: number, subject: number, values: readonly unknown[], withOriginals: boolean): void {
    const { dropped } = this.theirs;
    // A message may be under way, whose state is not to be touched.
    this.gate.check();
    this.writer.begin(withOriginals && this.keepsOriginals);
    let sent = false;
    try {
      this.post(kind, subject, values, dropped.length === 0 ? NOTHING_DROPPED : dropped);
      if (dropped.length > 0) dropped.length = 0;
      sent = true;
    } finally {
      this.writer.finish(sent);
    }
  }

  /** Answers Scheme's requests until the call ends or waits. */
  protected override serve(): unknown {
    const { mailbox, reader } = this;
    for (;;) {
      mailbox.locate();
      const { kind } = mailbox;
      if (kind !== SHORT_CALL) {
        reader.open();
        if (kind === RETURN) return reader.next();
        if (kind >= RAISE && kind <= AWAIT) return this.leave(kind);
      }
      const word = this.answer(kind);
      if ((word & 1) === 0) return word >> 1;
    }
  }

  private leave(kind: number): Promise<unknown> {
    if (kind === RAISE) throw this.failures.leaving(this.reader.all(), (parts) => this.errorOf(parts));
    if (kind === ESCAPE) throw new SchemeError("a Scheme continuation is jumping out of this call");
    return this.wait(this.mailbox.subject);
  }

  /** Gives what the entry gives, once Scheme has run on with the answer. */
  private answer(request: number): number {
    const { quickReturn } = this;
    let result;
    this.nesting++;
    try {
      if (request === SHORT_CALL) result = this.callOutShortly();
      else if (request === CALL) result = this.callOut();
      else result = perform(request, this.reader.all(), this.surroundings.world);
    } catch (thrown) {
      return this.fail(thrown);
    } finally {
      this.nesting--;
    }
    if (!isSmall(result) || quickReturn === undefined || !this.needsNoMessage())
      return this.reply(request, result);
    try {
      this.mailbox.recall();
      return quickReturn(result << 1) as number;
    } catch (error) {
      throw this.stop(error);
    }
  }

  private callOutShortly(): unknown {
    const { words, body, subject, valueCount } = this.mailbox;
    const callee = this.ours.at(subject) as Procedure;
    return valueCount === 1 ? callee(words[body] >> 1) : callee(words[body] >> 1, words[body + 1] >> 1);
  }

  private callOut(): unknown {
    const { reader, mailbox } = this;
    const callee = this.ours.at(mailbox.subject) as Procedure;
    const count = mailbox.valueCount;
    if (count === 1) return callee(reader.next());
    return count === 2 ? callee(reader.next(), reader.next()) : callee(...reader.all());
  }

  private reply(request: number, result: unknown): number {
    try {
      this.send(RETURN, 0, [result], request !== Message.FLATTEN && request !== Message.BYTES);
    } catch (thrown) {
      return this.fail(thrown);
    }
    return this.run(this.enter);
  }

  private fail(thrown: unknown): number {
    try {
      this.send(THROW, 0, this.failures.entering(thrown), true);
    } catch (error) {
      // Scheme would take the answer to the next request for the answer to this one.
      throw this.stop(error);
    }
    return this.run(this.enter);
  }

  private wait(subject: number): Promise<unknown> {
    const settled = this.theirs.watch(subject);
    const resume = (kind: number, values: unknown[]): unknown => {
      settled();
      return this.call(kind, subject, values);
    };
    return new Promise((resolve) => resolve(this.reader.next())).then(
      (value) => resume(FULFILL, [value]),
      (reason) => resume(REJECT, this.failures.entering(reason)),
    );
  }
}

/** An overflow inside the module would be the end of the instance, and one here is only an error. */
function checkStack(probe: Entry): void {
  try {
    probe();
  } catch {
    throw new SchemeError("calls between Scheme and JavaScript are nested too deeply");
  }
}
