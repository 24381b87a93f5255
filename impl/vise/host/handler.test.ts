import { once } from "node:events";
import { connect } from "node:net";
import { text as textOf } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { readAppFolder } from "./app-folder.ts";
import { createHandler, MAX_BODY_SIZE } from "./handler.ts";
import { listen } from "./server.ts";
import { openMemoryStore } from "./stores/memory.ts";
import { gate, NUMBER, WORK_APP } from "./testing/helpers.ts";

const FORM = { "content-type": "application/x-www-form-urlencoded" };
const form = (text) =>
  String(new URLSearchParams({ sessionId: "call", phoneNumber: NUMBER, serviceCode: "*1#", text }));

async function serve({ work = ({ input }) => input, mount = (handler) => handler } = {}) {
  const store = await openMemoryStore();
  const server = await listen(mount(createHandler(WORK_APP, { store, functions: { work } })), 0);
  onTestFinished(() => server.close());
  async function post(body, options = {}, path = "") {
    const response = await fetch(server.url + path, { method: "POST", headers: FORM, body, ...options });
    return `${response.status} ${await response.text()}`;
  }
  const socket = () => connect(new URL(server.url).port, "127.0.0.1");
  return { ...server, post, socket, store };
}

test("answers a form in plain text, on loopback", async () => {
  const { url, post } = await serve();
  const response = await fetch(`${url}?token=a`, { method: "POST", body: new URLSearchParams(form("")) });
  expect([response.headers.get("content-type"), await response.text()]).toEqual([
    "text/plain; charset=utf-8",
    "CON Menu",
  ]);
  expect([await post(form("1")), await post(form("1*a é&=<b>+"))]).toEqual(["200 CON 1", "200 CON a é&=<b>+"]);
  expect(await post(`phoneNumber=${NUMBER}&text=a%ff%`)).toBe("200 CON a\ufffd%");
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
});

test("refuses what is not a callback, and saves nothing", async () => {
  const { post, store } = await serve();
  const replies = [
    await post("text=1"),
    await post("phoneNumber=../../etc/passwd"),
    await post(`${form("")}&phoneNumber=254700000002`),
    await post(form(""), {}, "other"),
    await post(undefined, { method: "GET" }),
    await post(form("1".repeat(MAX_BODY_SIZE))),
    await post("{}", { headers: { "content-type": "application/json" } }),
  ];
  expect(replies.map((reply) => Number.parseInt(reply, 10))).toEqual([400, 400, 400, 404, 405, 413, 415]);
  expect(await store.ids()).toEqual([]);
  expect(await post(`${form("")}&more=`.padEnd(MAX_BODY_SIZE, "x"))).toBe("200 CON Menu");
});

test("a body of no stated length is refused at the limit, without waiting for its end", async () => {
  const socket = (await serve()).socket();
  socket.write(`POST / HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n4001\r\n${"x".repeat(0x4001)}\r\n`);
  expect(String((await once(socket, "data"))[0])).toMatch(/^HTTP\/1.1 413 /);
  await once(socket.resume(), "close");
});

test("a client that reads nothing until it has sent a huge body still gets its refusal", async () => {
  const socket = (await serve()).socket();
  const request = `POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 8000000\r\n\r\n${"x".repeat(8_000_000)}`;
  await new Promise((sent) => socket.end(request, sent));
  expect(await textOf(socket)).toMatch(/^HTTP\/1.1 413 /);
});

test("a request that is cut short is no turn", async () => {
  const { socket, store, close } = await serve();
  const client = socket().end(`POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 999\r\n\r\n${form("12")}`);
  await once(client.resume(), "close");
  await close();
  expect(await store.ids()).toEqual([]);
});

test.each([
  ["fields", (body) => Object.fromEntries(new URLSearchParams(body))],
  ["text", (body) => body],
  ["bytes", (body) => Buffer.from(body)],
])("takes a body that a framework has already read as %s", async (_, parse) => {
  const mount = (handler) => async (request, response) => {
    request.body = parse(await textOf(request));
    await handler(request, response);
  };
  const { post } = await serve({ mount });
  expect([await post(form("")), await post(form("1"))]).toEqual(["200 CON Menu", "200 CON 1"]);
});

test("closing lets a running turn finish, and takes no more", async () => {
  const [entered, finish] = [gate(), gate()];
  async function work() {
    entered.open();
    await finish.opened;
    return "Done";
  }
  const { post, close } = await serve({ work });
  await post(form(""));
  const running = post(form("1"));
  await entered.opened;
  const closed = close();
  await expect(post(form("1*1"))).rejects.toThrow();
  finish.open();
  expect(await running).toBe("200 CON Done");
  await closed;
});

test("serves an app that is read from its folder", async () => {
  const { app } = readAppFolder("examples/vise/growers");
  const handler = createHandler(app, { store: await openMemoryStore(), functions: { name: () => "Bo" } });
  const { post } = await serve({ mount: () => handler });
  expect(await post(form(""))).toMatch(/^200 CON Umoja Growers\nHello Bo\n/);
  expect(() => readAppFolder("examples/none")).toThrow("examples/none: no such file or folder");
});

test("says why it cannot listen", async () => {
  const { url } = await serve();
  await expect(listen(async () => {}, Number(new URL(url).port))).rejects.toThrow(/cannot serve on port .*EADDRINUSE/);
  await expect(listen(async () => {}, 0, "")).rejects.toThrow(/must not be empty/);
});
