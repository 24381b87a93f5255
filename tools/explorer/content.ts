/** What the page carries as data. `site.ts` writes it, and the browser code reads it. */
import type { Vector } from "../../conformance/protocol.ts";
import type { SwitchInfo } from "../../spec/dialect.ts";

/** Contents by path, which is relative to the machine's folder and has forward slashes. */
export type Files = Readonly<Record<string, string>>;

export type MachineContent = {
  readonly name: string;
  readonly title: string;
  /** The first is the default. */
  readonly dialects: readonly string[];
  readonly switches: Readonly<Record<string, SwitchInfo>>;
  readonly pages: Files;
  readonly model: Files;
  /** In base 64, because some are not text. */
  readonly examples: Files;
  readonly vectors: readonly Vector[];
};

/** A package whose code or font is part of the page. */
export type Notice = { readonly name: string; readonly licence: string };

export type Content = {
  readonly version: string;
  readonly machines: readonly MachineContent[];
  readonly notices: readonly Notice[];
};

/** What `npm run build` leaves for `vmspec explore`, which has no bundler. */
export type Bundle = {
  readonly script: string;
  readonly style: string;
  /** The source of the models in `script`, by machine. */
  readonly models: Readonly<Record<string, Files>>;
  readonly notices: readonly Notice[];
};

export const BUNDLE_PATH = "dist/explorer/bundle.json";
export const CONTENT_ID = "content";
