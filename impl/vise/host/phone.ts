import { UsageError } from "../../../spec/errors.ts";

export function requireCountryCode(code: string | undefined): string | undefined {
  if (code === undefined || /^\+?[1-9]\d{0,2}$/u.test(code)) return code?.replace("+", "");
  throw new UsageError("a country code has one to three digits, such as 254");
}

/**
 * The one spelling of a phone number that is its session's id, or `undefined` if it is not a number.
 * A national number, with a leading 0, becomes international only if `countryCode` says how.
 */
export function normalisePhoneNumber(text: string, countryCode?: string): string | undefined {
  const [, prefix = "", digits] = /^(\+|00|0)?([1-9]\d{4,14})$/u.exec(text.replace(/[\s().-]/gu, "")) ?? [];
  const country = requireCountryCode(countryCode);
  if (digits === undefined) return undefined;
  if (prefix !== "0") return `+${digits}`;
  return country === undefined ? `0${digits}` : normalisePhoneNumber(`+${country}${digits}`);
}
