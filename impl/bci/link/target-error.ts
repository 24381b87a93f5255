/** A target cannot be reached, gave no answer in time, or would not do as it was asked. */
export class TargetError extends Error {
  override readonly name: string = "TargetError";
}
