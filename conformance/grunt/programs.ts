/** Assembly that tests build to size. */

export const repeated = (count: number, lines: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => lines(index)).join("\n");

/** Runs `leaf` 2^levels times, and then `end`. With neither, that is 3·levels + 4 instructions and 2^(levels + 2) steps. */
export const doublingTree = (levels: number, leaf: string = "", end: string = ""): string => `
CALL level0
${end}
PUSHB true
HALT
${repeated(levels, (i) => `level${i}: CALL level${i + 1}\nCALL level${i + 1}\nRETURN`)}
level${levels}: ${leaf}
RETURN`;
