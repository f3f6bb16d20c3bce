// Drives the built page in Chromium.

import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import type { Page } from "playwright-core";
import { launchBrowser } from "../tools/browser";
import { dist, readExamples, serveSite } from "../tools/site";

const [server, browser] = await Promise.all([serveSite(), launchBrowser()]);
after(() => Promise.all([server.close(), browser.close()]));

/** Runs steps in a fresh browser profile. Any script error, dialog or request to another host fails the test. */
async function visit(url: string, steps: (page: Page) => Promise<void>): Promise<void> {
  const page = await browser.newPage();
  const surprises: string[] = [];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on("dialog", (dialog) => surprises.push(dialog.message()));
  page.on("console", (message) => message.type() === "error" && surprises.push(message.text()));
  page.on("request", (request) => request.url().startsWith(server.url) || surprises.push(request.url()));
  try {
    await page.goto(url);
    await steps(page);
    assert.deepEqual(surprises, []);
  } finally {
    await page.close();
  }
}

function scenario(name: string, steps: (page: Page) => Promise<void>): void {
  void test(name, () => visit(server.url, steps));
}

async function write(page: Page, text: string): Promise<void> {
  await page.locator(".cm-content").click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** Waits for the end of a run, and returns its verdict. */
async function verdict(page: Page): Promise<string> {
  return (await page.locator("#status:not(.busy):not(:empty)").innerText()).replace(/ ·.*/, "");
}

async function solve(page: Page, program: string): Promise<string> {
  await write(page, program);
  await page.locator("#run").click();
  return verdict(page);
}

function shownAtoms(page: Page): Promise<(string | null)[]> {
  return page.locator("[data-atom]").evaluateAll((elements) => elements.map((element) => element.getAttribute("data-atom")));
}

async function texts(page: Page, selector: string): Promise<string[]> {
  await page.locator(selector).first().waitFor();
  return page.locator(selector).allTextContents();
}

void test("the whole download is under 5 MB", (t) => {
  const bytes = readdirSync(dist).reduce((sum, file) => sum + statSync(join(dist, file)).size, 0);
  t.diagnostic(`${bytes} bytes`);
  assert.ok(bytes < 5_000_000);
});

scenario("every example runs without a warning", async (page) => {
  for (const { name } of readExamples()) {
    await page.locator("#examples").selectOption(name);
    assert.match(await verdict(page), name === "meetings" ? /^Unsatisfiable$/ : /Optimum found|1 answer/, name);
    assert.deepEqual(await page.locator("#problems li").allTextContents(), [], name);
  }
});

scenario("an answer appears as tables and a graph", async (page) => {
  assert.equal(await solve(page, "next(a,b;b,c;c,a). big(9007199254740993)."), "Exactly 1 answer");
  assert.deepEqual(await texts(page, '[aria-label="big/1"] td'), ["9007199254740993"]);
  assert.deepEqual(await texts(page, ".graph .vertex"), ["a", "b", "c"]);
  assert.deepEqual(await texts(page, ".graph .edge"), ["next(a,b)", "next(b,c)", "next(c,a)"]);
  await page.getByRole("button", { name: "Table", exact: true }).click();
  assert.deepEqual(await texts(page, '[aria-label="next/2"] td'), ["a", "b", "b", "c", "c", "a"]);
});

scenario("Stop ends an endless program, and the next one runs", async (page) => {
  // With 25 pigeons this would outlast any test, in little memory.
  await write(page, "1 { in(P,1..24) } 1 :- P = 1..25. :- in(P,H), in(Q,H), P < Q.");
  await page.locator("#run").click();
  await page.waitForTimeout(1500);
  assert.equal(await page.locator("#status").innerText(), "Solving…");
  await page.locator("#stop").click();
  assert.equal(await verdict(page), "Stopped");
  await write(page, "n(0). n(X+1) :- n(X).");
  await page.locator("#run").click();
  await page.locator("#stop").click();
  assert.equal(await verdict(page), "Stopped");
  assert.equal(await solve(page, "again."), "Exactly 1 answer");
  assert.deepEqual(await shownAtoms(page), ["again"]);
});

scenario("a program that outgrows the memory ends with its rule, and the next one runs", async (page) => {
  assert.equal(await solve(page, `a.\np(${Array(40).fill("X").join()}) :- X = 1..1000000000.`), "1 error");
  assert.match(await page.locator("#problems .error").innerText(), /line 2.*memory limit/s);
  assert.equal(await solve(page, "p(1..2000000). #show."), "Exactly 1 answer");
});

scenario("an error is marked in place while one types", async (page) => {
  await write(page, 'a.\nq("😀"). p(Who) :- a.');
  assert.deepEqual(await texts(page, ".cm-lintRange-error"), ["Who"]);
  assert.match(await page.locator("#problems .error").innerText(), /line 2.*Who/s);
  await page.locator("#run").click();
  assert.equal(await verdict(page), "1 error");
  await write(page, "a.");
  await page.locator("#problems li").waitFor({ state: "detached" });
});

scenario("a click on an atom shows why it holds in that answer", async (page) => {
  await page.locator("#limit").selectOption("100");
  assert.equal(await solve(page, "1 { pick(1..3) } 1.\nseen(X) :- pick(X).\n#show seen/1."), "All 3 answers");
  for (const number of [1, 2, 3]) {
    const x = await page.locator("td").innerText();
    await page.locator("tr").click();
    assert.deepEqual(await texts(page, "#explanation .subject"), [`seen(${x})`, `pick(${x})`]);
    assert.deepEqual(await texts(page, "#explanation .phrase"), [" is derived ", " is chosen "]);
    assert.equal((await texts(page, ".cm-content .cause")).join(""), "seen(X) :- pick(X).");
    if (number < 3) await page.getByLabel("Next answer").click();
  }
  await page.locator("#question").fill("seen(4)");
  await page.keyboard.press("Enter");
  assert.deepEqual(await texts(page, "#explanation .absent"), [" is false "]);
});

scenario("a deep derivation is explained", async (page) => {
  await solve(page, "n(0). n(X+1) :- n(X), X < 3000. last :- n(3000). #show last/0.");
  await page.locator("[data-atom=last]").click();
  await page.locator("#stop:disabled").waitFor();
  assert.match(await page.locator("#explanation").innerText(), /^last is derived/);
  assert.deepEqual(await texts(page, "#explanation .subject"), ["last", "n(3000)", "n(2999)"]);
});

scenario("conflicting rules are marked in the editor", async (page) => {
  assert.equal(await solve(page, "{ a; b }.\n:- a.\n:- b.\n:- not a."), "Unsatisfiable");
  assert.deepEqual(await texts(page, ".cm-content .conflicting"), [":- a.", ":- not a."]);
});

scenario("the plan shows what is grounded and what is lazy", async (page) => {
  await write(page, "{ p(1..3) }.\n%@lazy\n:- p(X), p(X+1).");
  await page.locator("#show-plan").click();
  assert.deepEqual(await texts(page, ".step .badge"), ["ground", "lazy"]);
  assert.deepEqual(await texts(page, ".cm-content .lazy"), [":- p(X), p(X+1)."]);
});

scenario("a table from a file becomes facts, and a link shares it with the program", async (page) => {
  await page.locator("#examples").selectOption("colouring");
  await write(page, "big(C) :- city(C,N), N > 100. % größer\n#show big/1.");
  await page.locator("#chooser").setInputFiles({ name: "City.csv", mimeType: "text/csv", buffer: Buffer.from("name;size\r\nKöln;1000\r\nAu;7\r\n", "latin1") });
  await page.getByRole("button", { name: "city.csv", exact: true }).waitFor();
  await page.locator("#share").click();
  await page.waitForURL(/#program=/);
  await visit(page.url(), async (other) => {
    assert.equal(await verdict(other), "Press Run");
    assert.match(await other.locator(".cm-content").innerText(), /% größer/);
    await other.locator("#run").click();
    assert.equal(await verdict(other), "Exactly 1 answer");
    assert.deepEqual(await shownAtoms(other), ['big("Köln")']);
  });
  await visit(page.url().slice(0, -9), async (other) => assert.match(await verdict(other), /damaged/));
});

scenario("an edited program outlives a look at an example and a reload", async (page) => {
  await write(page, "mine.");
  await page.locator("#examples").selectOption("colouring");
  await page.reload();
  assert.equal(await verdict(page), "Press Run");
  assert.equal(await page.locator(".cm-content").innerText(), "mine.");
});

scenario("the user's text stays text", async (page) => {
  const markup = '"<u>marked</u>"';
  await solve(page, `e(${markup},a; a,${markup}). p(X) :- e(X,a), X = ${markup}. q(${markup}+1).`);
  await page.locator("tr").click();
  assert.equal((await texts(page, "#explanation .subject"))[0], `p(${markup})`);
  assert.deepEqual(await texts(page, "td"), [markup]);
  assert.equal(await page.locator("u").count(), 0);
  await page.locator("#show-plan").click();
  assert.match((await texts(page, ".step")).join(), /<u>marked/);
  assert.equal(await page.locator("u").count(), 0);
});
