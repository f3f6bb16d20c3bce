// Running a program: errors, limits, reasons and the plan.

import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { dist, readExamples } from "../tools/site";
import { inProfile, openTab, run, scenario, shownAtoms, solve, texts, verdict, write } from "./harness";

void test("the whole download is under 6 MB", (t) => {
  const bytes = readdirSync(dist).reduce((sum, file) => sum + statSync(join(dist, file)).size, 0);
  t.diagnostic(`${bytes} bytes`);
  assert.ok(bytes < 6_000_000);
});

scenario("every example runs without a warning", async (page) => {
  for (const { name } of readExamples()) {
    await page.locator("#examples").selectOption(name);
    assert.match(await verdict(page), name === "meetings" ? /^Unsatisfiable$/ : /Optimum found|1 answer/, name);
    assert.deepEqual(await page.locator("#problems li").allTextContents(), [], name);
  }
});

inProfile("after a failed download, Run tries again", async (profile) => {
  await profile.route("**/solver.wasm.gz", (route) => route.abort());
  const page = await openTab(profile);
  assert.equal(await verdict(page), "1 error");
  assert.match(await page.locator("#problems").innerText(), /could not be loaded/);
  await profile.unrouteAll();
  assert.equal(await run(page), "Optimum found");
});

scenario("likely mistakes are marked while one types", async (page) => {
  await write(page, 'staff("senior").\nled :- staff(senior).\nday(1..horizon).');
  assert.deepEqual(await texts(page, ".cm-lintRange-warning"), ["senior", "horizon"]);
  assert.match((await texts(page, "#problems .warning")).join("\n"), /line 2.*did you mean "senior".*line 3.*#const horizon/s);
  await run(page);
  await page.locator("#problems .warning", { hasText: "#const horizon" }).waitFor();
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
    await page.locator("tr[data-atom]").click();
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
  await write(page, "{ p(1..3) }.\n%@lazy\n:- p(X), % next.\n   p(X+1). q.");
  await page.locator("#show-plan").click();
  assert.deepEqual(await texts(page, ".step .badge"), ["ground", "lazy"]);
  assert.deepEqual(await texts(page, ".cm-content .lazy"), [":- p(X), % next.", "   p(X+1)."]);
});

scenario("the user's text stays text", async (page) => {
  const markup = '"<u>marked</u>"';
  await solve(page, `e(${markup},a; a,${markup}). p(X) :- e(X,a), X = ${markup}. q(${markup}+1).`);
  await page.locator("tr[data-atom]").click();
  assert.equal((await texts(page, "#explanation .subject"))[0], `p(${markup})`);
  assert.deepEqual(await texts(page, "td"), [markup]);
  assert.equal(await page.locator("u").count(), 0);
  await page.locator("#show-plan").click();
  assert.match((await texts(page, ".step")).join(), /<u>marked/);
  assert.equal(await page.locator("u").count(), 0);
});
