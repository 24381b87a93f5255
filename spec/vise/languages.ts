import { iso6393 } from "iso-639-3/iso6393.js";

/** `code` is ISO 639-3. */
export type Language = { readonly code: string; readonly name: string };

const found = new Map<string, Language>();

/** Takes a two-letter, three-letter or bibliographic ISO 639 code, in lower case. */
export function languageNamed(code: string): Language | undefined {
  if (found.has(code) || !/^[a-z]{2,3}$/u.test(code)) return found.get(code);
  const entry = iso6393.find((known) => known.iso6393 === code || known.iso6391 === code || known.iso6392B === code);
  if (entry !== undefined) found.set(code, { code: entry.iso6393, name: entry.name });
  return found.get(code);
}
