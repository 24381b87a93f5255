/** Templates, labels and data, from an app's plain files and gettext catalogues. */
import { InputError, readingAt } from "../../../spec/errors.ts";
import type { Texts } from "../../../spec/vise/app.ts";
import { languageNamed } from "../../../spec/vise/languages.ts";
import { sourceText } from "../../text/decode.ts";
import { readGettext } from "./gettext.ts";

export type Files = ReadonlyMap<string, Uint8Array>;
type Kind = keyof Texts;

/** The names that an app's code uses. */
export type Names = {
  readonly nodes: ReadonlySet<string>;
  readonly labels: ReadonlySet<string>;
  readonly symbols: ReadonlySet<string>;
};

/** The texts of one language, and the file of each. */
export type TextSource = { readonly texts: Texts; readonly files: Readonly<Record<Kind, ReadonlyMap<string, string>>> };
type Tables = Record<Kind, Map<string, string>>;

const MAX_TEXT_SIZE = 2 ** 20;
const CATALOGUE = /^locale\/([^/]+)\/(?:LC_MESSAGES\/)?(x-vise|x-vise_menu|default)\.po$/u;

/** By ISO 639-3 code, with the default texts under the empty string. */
export class Library {
  readonly languages = new Map<string, { readonly texts: Tables; readonly files: Tables }>();

  constructor() {
    this.of("");
  }

  of(language: string): { readonly texts: Tables; readonly files: Tables } {
    const tables = (): Tables => ({ templates: new Map(), labels: new Map(), data: new Map() });
    const known = this.languages.get(language) ?? { texts: tables(), files: tables() };
    this.languages.set(language, known);
    return known;
  }

  /** The first text for a key stays. */
  offer(language: string, kind: Kind, key: string, text: string, file: string): void {
    const { texts, files } = this.of(language);
    if (texts[kind].has(key)) return;
    texts[kind].set(key, text);
    files[kind].set(key, file);
  }
}

/** What a file can be to the app, once any language is taken off its name. */
function rolesOf(stem: string, isData: boolean, { nodes, symbols }: Names): [Kind, string][] {
  if (isData) return symbols.has(stem) ? [["data", stem]] : [];
  const roles: [Kind, string][] = nodes.has(stem) ? [["templates", stem]] : [];
  if (stem.endsWith("_menu")) roles.push(["labels", stem.slice(0, -"_menu".length)]);
  return roles.length === 0 && symbols.has(stem) ? [["data", stem]] : roles;
}

function readPlainFile(library: Library, file: string, bytes: Uint8Array, names: Names): void {
  const stem = file.replace(/\.txt(?:\.orig)?$/u, "");
  const [, prefix, prefixed] = /^([a-z]{2,3}):(.+)$/u.exec(stem) ?? [];
  const [, suffixed, suffix] = /^(.+)_([a-z]{3})$/u.exec(stem) ?? [];
  const own = rolesOf(stem, stem !== file, names);
  const language = own.length > 0 ? "" : languageNamed(prefix ?? suffix ?? "")?.code;
  if (language === undefined) return;
  for (const [kind, key] of language === "" ? own : rolesOf(prefixed ?? suffixed ?? "", stem !== file, names)) {
    const text = readingAt({ file }, () => sourceText(bytes, MAX_TEXT_SIZE));
    library.offer(language, kind, key, text, file);
  }
}

type Catalogue = {
  readonly file: string;
  readonly language: string;
  readonly domain: string;
  readonly entries: ReadonlyMap<string, string>;
};

function cataloguesOf(files: Files): Catalogue[] {
  return [...files].flatMap(([file, bytes]) => {
    const [, folder, domain] = CATALOGUE.exec(file) ?? [];
    if (folder === undefined || domain === undefined) return [];
    const language = languageNamed(folder.replace(/[_-].*/u, ""))?.code;
    if (language === undefined) throw new InputError(`${folder} is not an ISO 639 language code`, { file });
    return [{ file, language, domain, entries: readingAt({ file }, () => readGettext(bytes)) }];
  });
}

/** With `translatesAll`, `default.po` also translates plain files and the menu text in the code. */
export function readTexts(files: Files, names: Names, translatesAll: boolean): Library {
  const library = new Library();
  // In sorted order, `name.txt` comes before `name.txt.orig`.
  for (const file of [...files.keys()].filter((name) => !name.includes("/")).sort()) {
    readPlainFile(library, file, files.get(file) as Uint8Array, names);
  }

  // Otherwise the catalogues are the functions' own, which the app's host reads in its own way.
  const usesGettext = translatesAll || [...files.keys()].some((file) => CATALOGUE.exec(file)?.[2]?.startsWith("x-"));
  const catalogues = usesGettext ? cataloguesOf(files) : [];
  const keyed = catalogues.filter(({ domain }) => domain !== "default");
  const base = keyed.some(({ language }) => language === "eng") ? "eng" : keyed[0]?.language;
  for (const { file, language, domain, entries } of keyed) {
    for (const [key, text] of entries) {
      library.offer(language === base ? "" : language, domain === "x-vise" ? "templates" : "labels", key, text, file);
    }
  }

  const defaults = library.of("");
  const ownLabels = translatesAll ? [...names.labels].filter((label) => !defaults.texts.labels.has(label)) : [];
  for (const { file, language, entries } of catalogues.filter(({ domain }) => domain === "default")) {
    const translate = (kind: Kind, key: string, text: string): void => {
      const translated = entries.get(text);
      if (translated !== undefined) library.offer(language, kind, key, translated, file);
    };
    for (const label of ownLabels) translate("labels", label, label);
    for (const kind of ["templates", "labels"] as const) {
      for (const [key, text] of defaults.texts[kind]) {
        if (translatesAll || defaults.files[kind].get(key)?.endsWith(".po")) translate(kind, key, text);
      }
    }
  }
  return library;
}
