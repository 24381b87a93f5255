import type { ComponentChildren, Ref, VNode } from "preact";

type Props = {
  readonly label: string;
  readonly kind?: string;
  readonly box?: Ref<HTMLDivElement>;
  readonly children: ComponentChildren;
};

/** A box whose content may overflow. It takes the focus, so that the keyboard can scroll it. */
export const Scroller = ({ label, kind = "", box, children }: Props): VNode => (
  // biome-ignore lint/a11y/noNoninteractiveTabindex lint/a11y/useSemanticElements: it scrolls, and is no form
  <div class={`scroller ${kind}`} role="group" aria-label={label} tabIndex={0} ref={box}>
    {children}
  </div>
);
