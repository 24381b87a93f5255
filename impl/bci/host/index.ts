export { Board, type BoardOptions } from "./board.ts";
export { type FlashStore, flashFile } from "./flash-file.ts";
export { createPty, openSerial, openTcp } from "./lines.ts";
export { listen } from "./listen.ts";
export { Remote, type RemoteOptions } from "./remote.ts";
export { runScript, runTerminal, type TerminalOptions } from "./terminal.ts";
