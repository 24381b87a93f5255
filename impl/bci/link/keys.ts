/** Key files, and the keys that are derived from them. No error here repeats any part of the file. */
import { equalBytes } from "@noble/ciphers/utils.js";
import { blake2s } from "@noble/hashes/blake2.js";
import { concatBytes, randomBytes } from "@noble/hashes/utils.js";
import { toHex } from "../../../spec/bytes.ts";
import { InputError, readingAt } from "../../../spec/errors.ts";
import { asciiSourceText } from "../../text/decode.ts";
import { readHex } from "../../text/hex.ts";

export type Keys = {
  readonly mac: Uint8Array;
  readonly cipher: Uint8Array;
  /** Without it, a host claims no admin rights, and a target grants none. */
  readonly admin?: Uint8Array | undefined;
  /** Seals flash images. The link does not use it. */
  readonly flash?: Uint8Array | undefined;
};

export const MAX_KEY_FILE_SIZE: number = 2 ** 20;

const HEADING = "vmspec-keys";
const VERSION = "1";
const SIZES = { kdf: 32, user: 32, admin: 16, passcode: 64, flash: 32 } as const;
const KEY_ROUNDS = 55;
const TOKEN_ROUNDS = 34;

type Name = keyof typeof SIZES;
type Field = { readonly line: number; readonly pieces: Uint8Array[] };

function derive(kdf: Uint8Array, user: Uint8Array, admin: Uint8Array | undefined): Keys {
  const stretch = (secret: Uint8Array, rounds: number): Uint8Array =>
    rounds === 0 ? secret : stretch(blake2s(secret, { key: kdf, dkLen: secret.length }), rounds - 1);
  return {
    mac: stretch(user, KEY_ROUNDS),
    cipher: stretch(user.toReversed(), KEY_ROUNDS),
    admin: admin && stretch(admin, TOKEN_ROUNDS),
  };
}

function secretHex(text: string, line: number): Uint8Array {
  try {
    // Braces and backslashes are what is left of a C initialiser that was pasted in.
    return readHex(text.replace(/[{}\\]/gu, " "));
  } catch {
    throw new InputError(`expected ${Object.keys(SIZES).join(", ")} or pairs of hex digits`, { line });
  }
}

function fieldsOf(text: string): Map<Name, Field> {
  const lines = text.split("\n").flatMap((whole, index) => {
    const [word = "", ...rest] = whole
      .replace(/(?:#|\/\/).*/su, "")
      .trim()
      .split(/\s+/u);
    return word === "" ? [] : [{ line: index + 1, word: word.toLowerCase(), rest: rest.join(" ") }];
  });
  const [heading, ...entries] = lines;
  if (heading?.word !== HEADING || heading.rest !== VERSION) {
    throw new InputError(`a key file starts with "${HEADING} ${VERSION}"`, { line: heading?.line });
  }
  const fields = new Map<Name, Field>();
  let current: Field | undefined;
  for (const { line, word, rest } of entries) {
    const named = Object.hasOwn(SIZES, word);
    if (named) {
      if (fields.has(word as Name)) throw new InputError(`${word} is given twice`, { line });
      current = { line, pieces: [] };
      fields.set(word as Name, current);
    }
    if (!current) throw new InputError(`expected one of ${Object.keys(SIZES).join(", ")}`, { line });
    const bytes = secretHex(named ? rest : `${word} ${rest}`, line);
    if (bytes.length > 0) current.pieces.push(bytes);
  }
  return fields;
}

function keysOf(fields: ReadonlyMap<Name, Field>): Keys {
  const value = (name: Name): Uint8Array | undefined => {
    const field = fields.get(name);
    const size = field?.pieces.reduce((sum, piece) => sum + piece.length, 0);
    if (field && size !== SIZES[name])
      throw new InputError(`${name} has ${size} bytes, and needs ${SIZES[name]}`, field);
    return field && concatBytes(...field.pieces);
  };
  const [kdf, user, admin, passcode] = [value("kdf"), value("user"), value("admin"), value("passcode")];
  const flash = value("flash");
  if (!kdf) throw new InputError("kdf is missing");
  if (!passcode) {
    if (!user) throw new InputError("user or passcode is missing");
    return { ...derive(kdf, user, admin), flash };
  }
  const place = fields.get("passcode");
  if (user || admin) throw new InputError("passcode holds user and admin, so it cannot go with them", place);
  const secrets = passcode.subarray(0, SIZES.user + SIZES.admin);
  const check = passcode.subarray(secrets.length);
  if (!equalBytes(blake2s(secrets, { key: kdf, dkLen: check.length }), check)) {
    throw new InputError("the passcode's own check fails: it is mistyped, or belongs to another kdf", place);
  }
  return { ...derive(kdf, secrets.subarray(0, SIZES.user), secrets.subarray(SIZES.user)), flash };
}

export const isKeyFile = (source: Uint8Array): boolean => asciiSourceText(source).toLowerCase().includes(HEADING);

export function readKeys(source: string | Uint8Array, file?: string): Keys {
  if (source.length > MAX_KEY_FILE_SIZE) throw new InputError("a key file may not be larger than 1 MiB", { file });
  return readingAt({ file }, () => keysOf(fieldsOf(asciiSourceText(source))));
}

/** The text of a key file with fresh random secrets. */
export function newKeyFile(): string {
  const field = (name: Name): string => `${name.padEnd(6)}${toHex(randomBytes(SIZES[name]))}\n`;
  const advice = "# Keep this file secret. A copy without the admin line gives no admin rights.";
  return `${HEADING} ${VERSION}\n${advice}\n${field("kdf")}${field("user")}${field("admin")}${field("flash")}`;
}
