/** JavaScript source that can hold only integers and the text of our own templates, never a program's text. */

export type Part = number | Fragment | readonly Fragment[];

class Fragment {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  get length(): number {
    return this.#text.length;
  }

  /** Throws for anything that only looks like a fragment. */
  static textOf(fragment: Fragment): string {
    return fragment.#text;
  }
}

export type { Fragment };

export const sourceOf: (fragment: Fragment) => string = Fragment.textOf;

function textOf(part: Part): string {
  if (typeof part !== "number") return Array.isArray(part) ? part.map(sourceOf).join("\n") : sourceOf(part as Fragment);
  if (!Number.isSafeInteger(part)) throw new TypeError(`only integers may enter generated source, not ${part}`);
  return part < 0 ? `(${part})` : `${part}`;
}

/** A tag: js`v${slot} = ${value};`. An array of fragments becomes one a line. */
export function js(template: TemplateStringsArray, ...parts: readonly Part[]): Fragment {
  if (template.raw === undefined) throw new TypeError("js must be used as the tag of a template");
  let text = template[0] as string;
  for (let i = 0; i < parts.length; i++) text += textOf(parts[i] as Part) + template[i + 1];
  return new Fragment(text);
}

export const joined = (fragments: readonly Fragment[], separator: Fragment = js`, `): Fragment =>
  new Fragment(fragments.map(sourceOf).join(sourceOf(separator)));
