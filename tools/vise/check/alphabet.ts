/** One character outside the GSM 7-bit alphabet sends a whole screen as UCS-2, which holds less than half as much. */
import type { AppSource } from "../../../impl/vise/app/read-app.ts";
import { type Listing, placeOf } from "./listing.ts";
import type { ViseFinding } from "./types.ts";

/** The default alphabet of 3GPP TS 23.038 with its extension table: printable ASCII but the backtick, and these. */
const OUTSIDE = /[^\n\r\f -_a-~£¥èéùìòÇØøÅåΔΦΓΛΩΠΨΣΘΞÆæßÉ¤¡ÄÖÑÜ§¿äöñüà€]/gu;
const CHARACTERS_SHOWN = 8;

const spelled = (character: string): string =>
  `${JSON.stringify(character)} (U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")})`;

function warning(what: string, text: string, place: (index: number) => Partial<ViseFinding>): ViseFinding[] {
  const characters = [...new Set(text.match(OUTSIDE))].slice(0, CHARACTERS_SHOWN);
  if (characters.length === 0) return [];
  const message = `${what} has ${characters.map(spelled).join(", ")}, outside the GSM 7-bit alphabet`;
  return [{ kind: "gsm-alphabet", message, ...place(text.search(OUTSIDE)) }];
}

export function alphabetWarnings({ app, textFiles }: AppSource, listing: Listing): ViseFinding[] {
  const inFiles = [["", app] as const, ...app.translations].flatMap(([language, texts]) =>
    (
      [
        ["templates", "template"],
        ["labels", "label"],
        ["data", "data"],
      ] as const
    ).flatMap(([kind, noun]) =>
      [...(texts[kind] ?? [])].flatMap(([key, text]) => {
        const file = textFiles.get(language)?.[kind].get(key);
        const lineAt = (index: number): number | undefined =>
          file?.endsWith(".po") ? undefined : text.slice(0, index).split("\n").length;
        return warning(`the ${noun} ${key}${language && ` in ${language}`}`, text, (index) => ({
          file,
          line: lineAt(index),
        }));
      }),
    ),
  );
  const inCode = listing.sites.flatMap((site) => {
    const { instruction } = site;
    if (!instruction || !("label" in instruction) || app.labels.has(instruction.label)) return [];
    return warning("this menu entry", instruction.selector + instruction.label, () => placeOf(site));
  });
  return [...inFiles, ...inCode];
}
