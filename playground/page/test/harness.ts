// What the tests share: the built page in Chromium, and the things that a user does with it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import type { BrowserContext, Page } from "playwright-core";
import { launchBrowser } from "../tools/browser";
import { serveSite } from "../tools/site";

const [server, browser] = await Promise.all([serveSite(), launchBrowser()]);
after(() => Promise.all([server.close(), browser.close()]));

export const home = server.url;

/** Runs steps in a fresh browser profile. Any script error, dialog or request to another host fails the test. */
export function inProfile(name: string, steps: (profile: BrowserContext) => Promise<void>): void {
  void test(name, async () => {
    const profile = await browser.newContext();
    const surprises: string[] = [];
    profile.setDefaultTimeout(Number(process.env.PATIENCE ?? 120) * 1000);
    profile.on("weberror", (error) => surprises.push(error.error().message));
    profile.on("dialog", (dialog) => surprises.push(dialog.message()));
    profile.on(
      "console",
      (message) => message.type() === "error" && !message.text().includes("ERR_FAILED") && surprises.push(message.text()),
    );
    profile.on(
      "request",
      (request) =>
        request
          .url()
          .replace(/^blob:/, "")
          .startsWith(home) || surprises.push(request.url()),
    );
    try {
      await steps(profile);
      assert.deepEqual(surprises, []);
    } finally {
      await profile.close();
    }
  });
}

export async function openTab(profile: BrowserContext, url = home): Promise<Page> {
  const page = await profile.newPage();
  await page.goto(url);
  await page.locator("#status:not(:empty)").waitFor();
  return page;
}

export function scenario(name: string, steps: (page: Page) => Promise<void>): void {
  inProfile(name, async (profile) => steps(await openTab(profile)));
}

export async function write(page: Page, text: string): Promise<void> {
  await page.locator(".cm-content").click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

export function editorText(page: Page): Promise<string> {
  return page.locator(".cm-content").innerText();
}

export function press(page: Page, name: string): Promise<void> {
  return page.getByRole("button", { name, exact: true }).click();
}

/** Waits for the end of a run, and returns its verdict. */
export async function verdict(page: Page): Promise<string> {
  return (await page.locator("#status:not(.busy):not(:empty)").innerText()).replace(/ ·.*/, "");
}

export async function run(page: Page): Promise<string> {
  await page.locator("#run").click();
  return verdict(page);
}

export async function solve(page: Page, program: string): Promise<string> {
  await write(page, program);
  return run(page);
}

export function shownAtoms(page: Page): Promise<(string | null)[]> {
  return page.locator("[data-atom]").evaluateAll((elements) => elements.map((element) => element.getAttribute("data-atom")));
}

export async function texts(page: Page, selector: string): Promise<string[]> {
  await page.locator(selector).first().waitFor({ state: "attached" });
  return page.locator(selector).allTextContents();
}

export function tabs(page: Page): Promise<string[]> {
  return texts(page, "#files .tab");
}

/** Adds a file whose characters are its bytes, and waits for its tab. */
export async function addTable(page: Page, name: string, bytes: string): Promise<void> {
  const before = (await tabs(page)).length;
  await page.locator("#chooser").setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(bytes, "latin1") });
  await page.locator("#files .tab").nth(before).waitFor();
}

/** Returns the name and the text of the file that a button downloads. */
export async function downloaded(page: Page, button: string): Promise<[string, string]> {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return [file.suggestedFilename(), readFileSync(await file.path(), "utf8")];
}

export function focused(page: Page): Promise<string | undefined> {
  return page.evaluate(() => document.activeElement?.getAttribute("aria-label") ?? document.activeElement?.textContent);
}
