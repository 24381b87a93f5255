import type { App } from "../../../../spec/vise/app.ts";
import type { DialectName } from "../../../../spec/vise/dialects.ts";
import { assemble } from "../../asm/assembler.ts";
import type { Report } from "../reports.ts";
import { createService, type ServiceOptions } from "../service.ts";
import { openMemoryStore } from "../stores/memory.ts";
import type { SessionStore } from "../stores/store.ts";

export const NUMBER = "+254700000001";

/** A promise that the test settles. */
export function gate(): { readonly opened: Promise<void>; readonly open: () => void } {
  let open = (): void => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { opened, open };
}

/** Each node is its source, with `;` between instructions, and its template. */
export function appOf(nodes: Record<string, readonly [string, string]>, dialect: DialectName = "go-vise-0.3"): App {
  const entries = Object.entries(nodes);
  const bytecode = (source: string): Uint8Array => assemble(`${source.replaceAll("; ", "\n")}\n`, { dialect });
  return {
    dialect,
    nodes: new Map(entries.map(([name, [source]]) => [name, bytecode(source)])),
    templates: new Map(entries.map(([name, [, template]]) => [name, template])),
    labels: new Map(),
    translations: new Map(),
    flags: new Map([["is_known", 8]]),
  };
}

/** Input 1 calls `work` once, and input 9 ends the call. */
export const WORK_APP: App = appOf({
  root: ["HALT; INCMP job 1; INCMP bye 9", "Menu"],
  job: ["LOAD work 0; MAP work; HALT; INCMP bye 9; INCMP again *", "{{.work}}"],
  again: ["RELOAD work; HALT; INCMP bye 9; INCMP . *", "{{.work}}"],
  bye: ["LOAD nothing 0; HALT", "Bye"],
  _catch: ["HALT; INCMP ^ *", "Oops"],
});

export type Rig = {
  /** Gives the status and the body. */
  readonly send: (text: string, sessionId?: string, phoneNumber?: string) => Promise<string>;
  readonly store: SessionStore;
  readonly reports: Report[];
  /** The input of each call of `work`. */
  readonly runs: string[];
};

/** Unless `options` has another, `work` counts its calls in the caller's store. */
export async function rig(options: Partial<ServiceOptions> = {}, app: App = WORK_APP): Promise<Rig> {
  const store = options.store ?? (await openMemoryStore());
  const [reports, runs]: [Report[], string[]] = [[], []];
  const service = createService(app, {
    onReport: (report) => reports.push(report),
    ...options,
    store,
    functions: {
      nothing: () => "",
      async work({ store: values, input }) {
        runs.push(input);
        const count = Number(values.get("count") ?? 0) + 1;
        await new Promise(setImmediate);
        values.set("count", String(count));
        return `Count ${count}`;
      },
      ...options.functions,
    },
  });
  async function send(text: string, sessionId = "call", phoneNumber: string = NUMBER): Promise<string> {
    const { status, body } = await service({ phoneNumber, sessionId, text });
    return `${status} ${body}`;
  }
  return { send, store, reports, runs };
}
