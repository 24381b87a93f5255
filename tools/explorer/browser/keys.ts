import { useLayoutEffect } from "preact/hooks";

/** Binds keys such as `/` and `Shift+ArrowLeft`, except where the focus is on something that has a use for them. */
export function useKeys(actions: Readonly<Record<string, () => void>>): void {
  useLayoutEffect(() => {
    const act = (event: KeyboardEvent): void => {
      const { key, target, shiftKey, altKey, ctrlKey, metaKey } = event;
      if (altKey || ctrlKey || metaKey || !(target instanceof Element)) return;
      if (target.matches("input:not([type=checkbox]), textarea, select")) return;
      if (key.startsWith("Arrow") && target.matches(".scroller") && target.scrollWidth > target.clientWidth) return;
      const action = actions[shiftKey && key.length > 1 ? `Shift+${key}` : key];
      if (action === undefined) return;
      event.preventDefault();
      action();
    };
    addEventListener("keydown", act);
    return () => removeEventListener("keydown", act);
  });
}
