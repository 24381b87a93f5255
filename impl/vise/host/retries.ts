/**
 * Tells a retry from a new request without keeping what the caller typed.
 *
 * A gateway gives each call an id, and sends all the inputs of the call each time. So a request is known by its call and
 * its number of inputs. A plain hash of the inputs would give a PIN away in 10,000 guesses, so they are compared under a
 * key that is never stored. A server with another key can compare only the short inputs, which are menu choices.
 */
import { createHash, createHmac, randomBytes } from "node:crypto";
import { UsageError } from "../../../spec/errors.ts";

export const MAX_ANSWERS = 16;
export const ANSWER_LIFE_MS: number = 10 * 60_000;
/** An input of this many characters or more may be a secret. */
const SECRET_LENGTH = 3;
const MIN_KEY_LENGTH = 16;

const PROCESS_KEY: string = randomBytes(32).toString("hex");

/** All that is kept of a request. */
export type Mark = {
  /** A hash of the number and the gateway's id for the call. */
  readonly call: string;
  /** How many inputs the call has had. */
  readonly step: number;
  /** A hash of `call`, `step` and the short inputs. */
  readonly outline: string;
  /** Names the key of `seal`. */
  readonly key: string;
  /** A keyed hash of `call` and all the inputs. */
  readonly seal: string;
};

export type Answer = Mark & {
  /** Milliseconds since 1970. */
  readonly at: number;
  readonly continues: boolean;
  /** A number stands for the input with that index, which a retry brings along. */
  readonly screen: readonly (string | number)[];
};

export type Reply = { readonly continues: boolean; readonly screen: string };

export const inputsOf = (text: string): string[] => (text === "" ? [] : text.split("*").map((piece) => piece.trim()));

export const mayBeSecret = (input: string): boolean => input.length >= SECRET_LENGTH;

/** Gives the function that marks requests. Without a secret, the key lasts as long as the process. */
export function marker(secret: string = PROCESS_KEY): (number: string, callId: string, inputs: string[]) => Mark {
  if (secret.length < MIN_KEY_LENGTH)
    throw new UsageError(`the secret must have at least ${MIN_KEY_LENGTH} characters`);
  const plain = (...parts: unknown[]): string =>
    createHash("sha256").update(JSON.stringify(parts)).digest("base64url").slice(0, 22);
  const keyed = (...parts: unknown[]): string =>
    createHmac("sha256", secret).update(JSON.stringify(parts)).digest("base64url").slice(0, 22);
  const key = keyed().slice(0, 8);
  return (number: string, callId: string, inputs: string[]): Mark => {
    const call = plain(number, callId);
    const choices = inputs.map((input) => (mayBeSecret(input) ? null : input));
    return { call, step: inputs.length, outline: plain(call, choices), key, seal: keyed(call, inputs) };
  };
}

/** The answers that still count. To dial under the id of a call that has ended is to begin another. */
export function liveAnswers(answers: readonly Answer[], mark: Mark | undefined, now: number): Answer[] {
  const live = answers.filter(({ at }) => now - at < ANSWER_LIFE_MS);
  const isRedial = mark?.step === 0 && live.some((old) => old.call === mark.call && old.step > 0 && !old.continues);
  return isRedial ? live.filter(({ call }) => call !== mark.call) : live;
}

export function earlierReply(answers: readonly Answer[], mark: Mark, inputs: readonly string[]): Reply | undefined {
  const answer = answers.find(
    (old) => old.outline === mark.outline && (old.key !== mark.key || old.seal === mark.seal),
  );
  if (answer === undefined) return undefined;
  const screen = answer.screen.map((part) => (typeof part === "string" ? part : inputs[part])).join("");
  return { continues: answer.continues, screen };
}

/** A screen may repeat an input, as `invalid input: '1234'` does. */
function withoutSecrets(screen: string, inputs: readonly string[]): (string | number)[] {
  const secrets = [...new Set(inputs.filter(mayBeSecret))].sort((a, b) => b.length - a.length);
  let parts: (string | number)[] = [screen];
  for (const secret of secrets.filter((input) => screen.includes(input))) {
    const index = inputs.indexOf(secret);
    const cut = (text: string): (string | number)[] => text.split(secret).flatMap((piece) => [index, piece]);
    parts = parts.flatMap((part) => (typeof part === "string" ? cut(part).slice(1) : part));
  }
  return parts;
}

/** A call has one answer at each step, so a client that sends only its latest input can repeat an earlier one. */
export function withAnswer(
  answers: readonly Answer[],
  mark: Mark,
  inputs: readonly string[],
  { continues, screen }: Reply,
  at: number,
): Answer[] {
  const others = answers.filter(({ call, step }) => call !== mark.call || step !== mark.step);
  return [...others, { ...mark, at, continues, screen: withoutSecrets(screen, inputs) }].slice(-MAX_ANSWERS);
}
