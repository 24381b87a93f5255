import { InputError } from "../../spec/errors.ts";

/** The most that a reader of source text takes, in bytes or characters. */
export const MAX_SOURCE_SIZE: number = 16 * 2 ** 20;

/** Shortens a piece of the user's text for an error message. */
export const excerpt = (text: string): string => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);

function encodingOf(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows by the zero half of its first two characters.
  if (first && second === 0 && third && fourth === 0) return "utf-16le";
  if (first === 0 && second && third === 0 && fourth) return "utf-16be";
  return "utf-8";
}

/** Decodes a file saved as UTF-8 or UTF-16, without its byte-order mark. Line ends stay as they are. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const [readable = ""] = new TextDecoder(encoding).decode(bytes).split("\ufffd", 1);
    throw new InputError("this is not UTF-8 or UTF-16 text; if it is text, save it as UTF-8", {
      line: readable.split("\n").length,
    });
  }
}

/** Source as the readers want it: within the size limit, with no byte-order mark, and with LF line ends. */
export function sourceText(source: string | Uint8Array, maxSize: number = MAX_SOURCE_SIZE): string {
  if (source.length > maxSize) throw new InputError(`the text is larger than the limit of ${maxSize / 2 ** 20} MiB`);
  const text = typeof source === "string" ? source.replace(/^\ufeff/u, "") : decodeText(source);
  return text.replace(/\r\n?/gu, "\n");
}

/**
 * The same, for a language in which only comments may go beyond ASCII. Its reader refuses other characters anywhere
 * else, so a comment in a legacy code page need not stop it.
 */
export function asciiSourceText(source: string | Uint8Array): string {
  if (typeof source === "string" || source.length > MAX_SOURCE_SIZE) return sourceText(source);
  return sourceText(new TextDecoder(encodingOf(source)).decode(source));
}
