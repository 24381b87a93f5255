import { type DialectName, isDialectName } from "../../../spec/bci/dialects.ts";
import { InputError, type Place, readingAt, UsageError } from "../../../spec/errors.ts";
import { excerpt, sourceText } from "../../text/decode.ts";
import { writeBlob } from "../image.ts";
import { TargetError } from "../link/target-error.ts";
import { DEFAULT_TIMEOUT_SECONDS, requireTimeout } from "../link/timeout.ts";
import { localClone } from "./clone.ts";
import { byCodeWrites, byFlashImage, Side, sealedImage } from "./delivery.ts";
import { resetDictionary, take } from "./dictionary.ts";
import { CODES, ForthError } from "./errors.ts";
import { Input } from "./input.ts";
import { Session } from "./session.ts";
import { type Listener, type Send, Tether } from "./tether.ts";

/** The files that `include` and `save-image` reach. `from` is the file in which the name stands. */
export type Files = {
  read(name: string, from: string | undefined): { readonly path: string; readonly content: string | Uint8Array };
  write(name: string, content: Uint8Array): void;
};

export type ForthOptions = {
  readonly dialect?: DialectName | undefined;
  /** Without it, words run on the local clone only. */
  readonly target?: Send | undefined;
  /** `manual`: seals the flash images in which code travels. */
  readonly flashKey?: Uint8Array | undefined;
  /** How long a word may run on the clone. */
  readonly timeoutSeconds?: number | undefined;
  readonly files?: Files | undefined;
  /** What words emit and print. */
  readonly onText: (text: string) => void;
  /** Throws, failed tests and notices, a line each. */
  readonly onMessage: (message: string) => void;
};

const MAX_NESTING = 16;

/** Carries an error out through the files that include its own, with the place where it arose. */
class Aborted extends InputError {}

/** The tethered Forth. The dictionary is here, and words run on a local clone or on a target. */
export class Forth {
  /** Errors, not counting failed tests. */
  errors = 0;
  readonly tests = { passed: 0, failed: 0 };
  /** Whether `bye` has run. */
  finished = false;
  readonly #options: ForthOptions;
  readonly #session: Session;
  #nesting = 0;
  /** Where a comment began that the last text did not close. */
  #comment: Place | undefined;

  constructor(options: ForthOptions) {
    const {
      dialect = "manual",
      target,
      flashKey,
      timeoutSeconds = DEFAULT_TIMEOUT_SECONDS,
      onText,
      onMessage,
    } = options;
    if (!isDialectName(dialect)) throw new UsageError(`unknown dialect "${dialect}"`);
    const decoder = new TextDecoder();
    const listener: Listener = {
      onText: (bytes) => onText(decoder.decode(bytes, { stream: true })),
      onNote: onMessage,
    };
    const tether = target && new Tether(dialect, target, listener);
    this.#options = options;
    this.#session = new Session({
      dialect,
      clone: localClone(dialect, requireTimeout(timeoutSeconds), listener),
      target: tether && new Side(tether, dialect === "ok" ? byCodeWrites(tether) : byFlashImage(tether, flashKey)),
      print: onText,
      include: (name) => this.#include(name),
      saveImage: (name) => {
        const { code } = this.#session.codeSpace;
        this.#files().write(name, dialect === "ok" ? writeBlob({ dialect, code }) : sealedImage(code, flashKey));
      },
      tested: (failure) => {
        this.tests[failure === undefined ? "passed" : "failed"]++;
        if (failure !== undefined) onMessage(new InputError(failure, this.#session.input.place).message);
      },
      empty: () => resetDictionary(this.#session),
      bye: () => {
        this.finished = true;
      },
    });
    resetDictionary(this.#session);
  }

  /** Signed cells, deepest first. */
  get stack(): number[] {
    return this.#session.stack.map((cell) => cell | 0);
  }

  get compiling(): boolean {
    return this.#session.definition !== undefined;
  }

  get side(): "local" | "remote" {
    return this.#session.side === this.#session.services.clone ? "local" : "remote";
  }

  /** Names in the dictionary. */
  get words(): string[] {
    return [...this.#session.words.keys()];
  }

  /**
   * Interprets text, in which a definition may be left open for the next call. An error goes to `onMessage`, skips the
   * rest, empties the stack and gives `false`. Wait for each call before the next.
   */
  evaluate(source: string | Uint8Array, place: Place = {}): Promise<boolean> {
    return this.#reporting(() => this.#interpret(source, place));
  }

  /** The same for a file, which must close all that it opens. */
  include(name: string): Promise<boolean> {
    return this.#reporting(() => this.#include(name));
  }

  /** Says that no more text will come. It is an error if something is still open. */
  end(): Promise<boolean> {
    return this.#reporting(async () => this.#requireClosed({}));
  }

  async #reporting(work: () => Promise<void>): Promise<boolean> {
    const s = this.#session;
    try {
      await work();
      return true;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ForthError)) throw error;
      this.errors++;
      s.stack = [];
      s.definition = s.test = this.#comment = undefined;
      s.bracketed = false;
      this.#options.onMessage(error.message);
      return false;
    }
  }

  async #interpret(source: string | Uint8Array, place: Place): Promise<void> {
    const s = this.#session;
    const outer = s.input;
    const input = new Input(
      readingAt(place, () => sourceText(source)),
      place,
      this.#comment,
    );
    s.input = input;
    try {
      for (let word = input.word(); word && !this.finished; word = input.word()) await take(s, word);
      this.#comment = input.openComment;
    } catch (error) {
      const known = error instanceof ForthError || error instanceof TargetError || error instanceof InputError;
      throw known && !(error instanceof Aborted) ? new Aborted(error.message, input.place) : error;
    } finally {
      s.input = outer;
    }
  }

  async #include(name: string): Promise<void> {
    if (this.#nesting === MAX_NESTING) {
      throw new ForthError(CODES.FILE, `includes nest over ${MAX_NESTING} deep; does ${excerpt(name)} include itself?`);
    }
    const { path, content } = this.#files().read(name, this.#nesting > 0 ? this.#session.input.file : undefined);
    this.#nesting++;
    try {
      await this.#interpret(content, { file: path, line: 1 });
      this.#requireClosed({ file: path });
    } finally {
      this.#nesting--;
    }
  }

  #requireClosed(place: Place): void {
    const { definition, test } = this.#session;
    const refuse = (what: string, where: Place): never => {
      throw new Aborted(new ForthError(CODES.UNEXPECTED_END, what).message, where);
    };
    if (this.finished) return;
    if (this.#comment) refuse("this comment has no )", this.#comment);
    if (definition) refuse(`the definition of ${excerpt(definition.name)} has no ;`, definition.place);
    if (test) refuse("a test has no }t", place);
  }

  #files(): Files {
    if (!this.#options.files) throw new ForthError(CODES.UNSUPPORTED, "this console has no files");
    return this.#options.files;
  }
}
