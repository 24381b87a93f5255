/** One headless Chromium for a test file, on the site that `vmspec explore --out` writes. */
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { vmspec } from "../../testing/vmspec.ts";

const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

function launchChromium(): Promise<Browser> {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (executablePath === undefined) throw new Error("install chromium, or set CHROMIUM to a browser's path");
  return chromium.launch({ executablePath, args: QUIET });
}

export const settled = (page: Page): Promise<unknown> => page.waitForSelector("main:not(:has([aria-busy=true]))");

/** Gives a way to open a link. A test fails if its page logs an error, opens a dialog or asks for anything else. */
export function useExplorer(): (link: string, options?: BrowserContextOptions) => Promise<Page> {
  let browser: Browser;
  let folder: string;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "vmspec-"));
    expect(vmspec(["explore", "--out", folder]).status).toBe(0);
    browser = await launchChromium();
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true, force: true });
  });
  return async (link, options) => {
    const url = new URL(link, pathToFileURL(join(folder, "index.html")));
    const page = await browser.newPage({ viewport: { width: 1360, height: 900 }, ...options });
    const troubles: string[] = [];
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => troubles.push(message.text()));
    page.on("dialog", (dialog) => troubles.push(dialog.message()) && dialog.dismiss());
    page.on("request", (request) => request.isNavigationRequest() || troubles.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(troubles).toEqual([]);
    });
    await page.goto(url.href);
    await settled(page);
    return page;
  };
}

/** Follows a link without loading the page again. */
export async function visit(page: Page, link: string): Promise<void> {
  await page.evaluate(async (hash) => {
    const shown = document.querySelector("main > *");
    location.hash = hash;
    while (shown?.isConnected) await new Promise((later) => setTimeout(later));
  }, link);
  await settled(page);
}

/** What a panel of the stepper shows, with single spaces. */
export const panel = async (page: Page, title: string, part: string = "> div"): Promise<string[]> =>
  (await page.locator(`[data-panel="${title}"] ${part}`).allInnerTexts()).map((text) =>
    text.replace(/\s+/gu, " ").trim(),
  );
