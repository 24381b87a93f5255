import { fromHex } from "../../spec/bytes.ts";
import { InputError } from "../../spec/errors.ts";
import { excerpt, sourceText } from "./decode.ts";

/** Reads hex as people write it: any case, spaces, commas or colons, `0x` prefixes, and `#`, `;` or `//` comments. */
export function readHex(source: string | Uint8Array): Uint8Array {
  const lines = sourceText(source).split("\n");
  const digits = lines.flatMap((text, index) => {
    const words = text.replace(/(?:#|;|\/\/).*/su, "").match(/[^\s,:[\]]+/gu) ?? [];
    return words.map((word) => {
      const bare = word.replace(/^0x(?=.)/iu, "").replace(/^.$/u, (digit) => (word === digit ? digit : `0${digit}`));
      const place = { line: index + 1 };
      if (/[^0-9a-f]/iu.test(bare)) throw new InputError(`${excerpt(word)} is not hex`, place);
      if (bare.length % 2 !== 0)
        throw new InputError(`${excerpt(word)} has an odd number of digits; is it cut short?`, place);
      return bare;
    });
  });
  return fromHex(digits.join(""));
}
