import { resolveSwitches, type Switches } from "../dialect.ts";
import { requireInteger, UsageError } from "../errors.ts";
import { type App, MAX_NUMBER, MAX_STRING_SIZE } from "./app.ts";
import { DIALECTS, type Switch } from "./dialects.ts";
import { languageNamed } from "./languages.ts";
import { byteLength, wellFormed } from "./text.ts";

export type Options = {
  /** Changes to the app's dialect. */
  readonly switches?: Partial<Switches<Switch>> | undefined;
  /** The first node. `root` by default. */
  readonly root?: string | undefined;
  /** The most bytes on a screen. 0, the default, is no limit. */
  readonly outputSize?: number | undefined;
  /** The most bytes in all loaded values together. 0, the default, is no limit. */
  readonly cacheSize?: number | undefined;
  /** The number of user flags. By default, enough for those that the app names. */
  readonly flagCount?: number | undefined;
  /** The ISO 639 code of the language that a session starts in. An unknown code is no language. */
  readonly language?: string | undefined;
  /** Stands between selector and label. `:` by default. */
  readonly separator?: string | undefined;
  /** An empty input goes back to the root. */
  readonly resetOnEmptyInput?: boolean | undefined;
};

/** Options with nothing left open. */
export type Config = {
  readonly switches: Switches<Switch>;
  readonly root: string;
  readonly outputSize: number;
  readonly cacheSize: number;
  readonly flagCount: number;
  readonly language: string | undefined;
  readonly separator: string;
  readonly resetOnEmptyInput: boolean;
};

/** Instructions in one turn. */
export const DEFAULT_MAX_STEPS = 1_000_000;
export const MAX_FLAG_COUNT = 65_528;

export function configure(app: App, options: Options = {}): Config {
  const root = wellFormed(options.root || "root");
  if (byteLength(root) >= MAX_STRING_SIZE) throw new UsageError("the root's name must be shorter than 255 bytes");
  const namedFlags = [...(app.flags?.values() ?? [])].reduce((count, flag) => Math.max(count, flag - 7), 0);
  return {
    switches: resolveSwitches(DIALECTS, app.dialect, options.switches),
    root,
    outputSize: requireInteger("the output size", options.outputSize ?? 0, 0, MAX_NUMBER),
    cacheSize: requireInteger("the cache size", options.cacheSize ?? 0, 0, MAX_NUMBER),
    flagCount: requireInteger("the flag count", options.flagCount ?? namedFlags, 0, MAX_FLAG_COUNT),
    language: options.language ? languageNamed(options.language)?.code : undefined,
    separator: wellFormed(options.separator || ":"),
    resetOnEmptyInput: options.resetOnEmptyInput ?? false,
  };
}
