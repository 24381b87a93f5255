import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { useKeys } from "./keys.ts";
import { ERRATA_PAGE, type Library, type Volume } from "./library.ts";
import { linkTo, MAIN_PAGE, pageLink } from "./routes.ts";

type MastheadProps = {
  readonly library: Library;
  readonly volume: Volume | undefined;
  readonly words: string;
  readonly search: (words: string) => void;
};

export function Masthead({ library, volume, words, search }: MastheadProps): VNode {
  const box = useRef<HTMLInputElement>(null);
  useKeys({ "/": () => box.current?.focus() });
  const toFirstResult = (event: Event): void => {
    event.preventDefault();
    document.querySelector<HTMLElement>(".results a")?.focus();
  };
  return (
    <div class="masthead">
      <a class="brand" href={linkTo([])}>
        vmspec
      </a>
      <nav aria-label="Machines">
        {library.volumes.map(({ name, title }) => (
          <a key={name} href={linkTo([name])} aria-current={name === volume?.name ? "true" : undefined}>
            {title}
          </a>
        ))}
      </nav>
      <search>
        <form onSubmit={toFirstResult}>
          <input
            ref={box}
            type="search"
            aria-label="Search"
            aria-keyshortcuts="/"
            placeholder="Search ( / )"
            maxLength={200}
            value={words}
            onInput={({ currentTarget }) => search(currentTarget.value)}
          />
        </form>
      </search>
    </div>
  );
}

type Tab = { readonly id: string; readonly label: string; readonly link: string };

/** Every page but the errata is a chapter of the specification. */
export const tabOf = (file: string): string => (file === ERRATA_PAGE ? file : MAIN_PAGE);

export const tabsOf = ({ name }: Volume): Tab[] => [
  { id: MAIN_PAGE, label: "Specification", link: pageLink(name, MAIN_PAGE) },
  { id: ERRATA_PAGE, label: "Errata", link: pageLink(name, ERRATA_PAGE) },
  { id: "model", label: "Model", link: linkTo([name, "model"]) },
  { id: "vectors", label: "Vectors", link: linkTo([name, "vectors"]) },
  { id: "run", label: "Stepper", link: linkTo([name, "run"]) },
];

export const Tabs = ({ volume, tab }: { readonly volume: Volume; readonly tab: string | undefined }): VNode => (
  <nav class="tabs" aria-label={volume.title}>
    {tabsOf(volume).map(({ id, label, link }) => (
      <a key={id} href={link} aria-current={id === tab ? "page" : undefined}>
        {label}
      </a>
    ))}
  </nav>
);
