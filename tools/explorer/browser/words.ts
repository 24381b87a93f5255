export const figure = (n: number): string => n.toLocaleString("en-US");

export const counted = (n: number, noun: string): string => `${figure(n)} ${noun}${n === 1 ? "" : "s"}`;

export const listed = (items: readonly string[]): string => new Intl.ListFormat("en-GB").format(items);

export const clipped = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length)}…` : text;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
