import { THROW } from "../../../spec/bci/wire.ts";

/** What the Forth 2012 standard assigns to the codes from −1 down. */
// biome-ignore format: five a line
const STANDARD: readonly string[] = [
  "ABORT", 'ABORT"', "stack overflow", "stack underflow", "return stack overflow",
  "return stack underflow", "do-loops nested too deeply", "dictionary overflow", "invalid memory address", "division by zero",
  "result out of range", "argument type mismatch", "undefined word", "interpreting a compile-only word", "invalid FORGET",
  "zero-length name", "pictured numeric output string overflow", "parsed string overflow", "definition name too long", "write to a read-only location",
  "unsupported operation", "control structure mismatch", "address alignment exception", "invalid numeric argument", "return stack imbalance",
  "loop parameters unavailable", "invalid recursion", "user interrupt", "compiler nesting", "obsolescent feature",
  ">BODY used on a definition not made by CREATE", "invalid name argument", "block read exception", "block write exception", "invalid block number",
  "invalid file position", "file I/O exception", "non-existent file", "unexpected end of file", "invalid BASE for floating-point conversion",
  "loss of precision", "floating-point divide by zero", "floating-point result out of range", "floating-point stack overflow", "floating-point stack underflow",
  "floating-point invalid argument", "compilation word list deleted", "invalid POSTPONE", "search-order overflow", "search-order underflow",
  "compilation word list changed", "control-flow stack overflow", "exception stack overflow", "floating-point underflow", "floating-point unidentified fault",
  "QUIT", "exception in sending or receiving a character", "[IF], [ELSE] or [THEN] exception", "ALLOCATE", "FREE",
  "RESIZE", "CLOSE-FILE", "CREATE-FILE", "DELETE-FILE", "FILE-POSITION",
  "FILE-SIZE", "FILE-STATUS", "FLUSH-FILE", "OPEN-FILE", "READ-FILE",
  "READ-LINE", "RENAME-FILE", "REPOSITION-FILE", "RESIZE-FILE", "WRITE-FILE",
  "WRITE-LINE", "malformed xchar", "SUBSTITUTE", "REPLACES",
];

export function throwMeaning(code: number): string {
  if (code === THROW.BAD_COMMAND) return "unknown command";
  if (code >= -255 && code < 0) return STANDARD[-code - 1] ?? "reserved by the standard";
  return code >= -4095 && code < 0 ? "defined by the system" : "defined by the program";
}
