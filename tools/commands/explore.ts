import { requireInteger, UsageError } from "../../spec/errors.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { optional, text, whole } from "../cli/flags.ts";
import { note, print } from "../cli/output.ts";

/** Fixed where possible, so that a saved link works again tomorrow. */
const USUAL_PORT = 8417;

export const explore: AnyCommand = command({
  name: "explore",
  summary: "Read the specifications and step through programs in a browser",
  examples: ["vmspec explore", "vmspec explore --out site"],
  config: {
    out: optional(text("out", "DIR", "Write a static site here, and do not serve")),
    port: optional(whole("port", `The port on 127.0.0.1; 0 is any (default ${USUAL_PORT}, or any if that is taken)`)),
  },
  async run({ out, port }) {
    if (out !== undefined && port !== undefined) throw new UsageError("give either --out or --port");
    if (port !== undefined) requireInteger("--port", port, 0, 0xffff);
    if (out === "") throw new UsageError("--out needs a folder");
    const { renderPage, writeSite } = await import("../explorer/site.ts");
    if (out !== undefined) {
      await print(writeSite(out));
      return EXIT.ok;
    }
    const { servePage } = await import("../explorer/server.ts");
    const { url, close } = await servePage(renderPage(), port === undefined ? [USUAL_PORT, 0] : [port]);
    const stopped = new Promise((stop) => process.once("SIGINT", stop).once("SIGTERM", stop));
    await print(url);
    note("Open this address in a browser. Ctrl-C stops the server.");
    await stopped;
    close();
    return EXIT.ok;
  },
});
