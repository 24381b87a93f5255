export { clipped, listed } from "../../../conformance/text-layout.ts";

export const figure = (n: number): string => n.toLocaleString("en-US");

export const counted = (n: number, noun: string): string => `${figure(n)} ${noun}${n === 1 ? "" : "s"}`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
