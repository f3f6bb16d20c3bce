// What the page shows is so, can be reached, and can be read.

import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { downloaded, focused, press, run, scenario, shownAtoms, solve, texts, verdict, write } from "./harness";

async function turnTo(page: Page, number: number): Promise<void> {
  await page.getByLabel("Number of the answer").fill(String(number));
  await page.keyboard.press("Enter");
  await page.getByText("again…").waitFor({ state: "hidden" });
}

/** Returns the views that a predicate's card offers, with a star before the one that is shown. */
function views(page: Page, signature: string): Promise<string[]> {
  const controls = page.locator(`[aria-label="${signature}"] header [aria-pressed]`);
  return controls.evaluateAll((all) => all.map((control) => (control.ariaPressed === "true" ? "*" : "") + control.textContent));
}

/** With 25 pigeons the last improvement outlasts any test. */
const endless = "{ in(P,1..24) } 1 :- P = 1..25. :- in(P,H), in(Q,H), P < Q. #maximize { 1,P : in(P,_) }.";

scenario("after an edit the answer, its reasons and the plan are marked as out of date", async (page) => {
  await solve(page, "p(1).");
  await page.locator("tr[data-atom]").click();
  await page.locator("#explanation .reason").waitFor();
  await write(page, "p(2). { q }.");
  assert.equal(await verdict(page), "Out of date");
  assert.equal(await page.locator(".stale #explanation .reason").count(), 1);
  await page.locator("#show-plan").click();
  await page.locator("#plan .step").first().waitFor();
  assert.equal(await page.locator("#stale").isVisible(), false);
  await write(page, "p(1).");
  assert.equal(await page.locator("#stale").isVisible(), true);
  await page.locator("#show-answers").click();
  assert.deepEqual([await verdict(page), await page.locator("#stale").isVisible()], ["Exactly 1 answer", false]);
});

scenario("each of over 100 improving answers can be reached, and only the best is called optimal", async (page) => {
  // Each priority is optimised by itself, and about every second one takes a new answer.
  const program = "{ p(1..400) }. d(X) :- p(X), not p(X+1). d(X-1) :- p(X), not p(X-1), X > 1. #maximize { 1@X : d(X) }. #show p/1.";
  assert.equal(await solve(page, program), "Optimum found");
  const count = Number((await page.locator("#answer h2").innerText()).replace(/\D/g, ""));
  assert.ok(count > 100, `only ${count} answers`);
  const best = [await shownAtoms(page), await texts(page, "#cost, #rank")];
  assert.match(String(best[1]), /^value 1, 1, .*,optimal$/);
  await turnTo(page, 1);
  assert.equal(await verdict(page), `Answer ${count} is the best`);
  assert.deepEqual(await texts(page, "#rank"), ["not the best"]);
  await press(page, "Show the best");
  assert.deepEqual([await shownAtoms(page), await texts(page, "#cost, #rank")], best);
});

scenario("an optimisation plots its cost and bound as it runs, and Stop keeps the best", async (page) => {
  await write(page, endless);
  await page.locator("#run").click();
  await page.locator("[data-atom]").first().dispatchEvent("click");
  await page.locator(".plot .note.cost", { hasText: "best 24" }).waitFor();
  assert.match(await page.locator(".plot .note.bound").innerText(), /bound 2[45]$/);
  assert.equal(await page.locator(".plot path").count(), 2);
  if (await page.locator("#stop").isEnabled()) await page.locator("#stop").dispatchEvent("click");
  await verdict(page);
  if (await page.getByText("Show the best").isVisible()) await press(page, "Show the best");
  assert.deepEqual([await texts(page, "#cost"), (await shownAtoms(page)).length], [["value 24"], 24]);
});

scenario("answers past the hundredth are found again, and a page turn keeps the focus", async (page) => {
  assert.equal(await solve(page, "1 { p(1..300) } 1."), "1 answer, and there may be more");
  await press(page, "Find more");
  assert.equal(await verdict(page), "100 answers, and there may be more");
  await press(page, "Find more");
  assert.equal(await verdict(page), "All 300 answers");
  const seen = new Set<string | null | undefined>();
  for (const number of [1, 100, 101, 200, 299]) {
    await turnTo(page, number);
    seen.add((await shownAtoms(page))[0]);
  }
  await page.getByLabel("Next answer").press("Enter");
  assert.equal(seen.add((await shownAtoms(page))[0]).size, 6);
  assert.equal(await focused(page), "Next answer");
});

scenario("large answers appear a page at a time, and every atom can be reached and downloaded", async (page) => {
  const rules = Array.from({ length: 30 }, (_, i) => `p${i}(Number,"=a,b") :- Number = 1..2500.`);
  await solve(page, rules.join("\n"));
  assert.equal(await page.locator("tr[data-atom]").count(), 3000);
  const card = page.getByLabel("p7/2", { exact: true });
  await card.getByLabel("Last rows").click();
  assert.equal(await card.locator("tr").last().getAttribute("data-atom"), 'p7(2500,"=a,b")');
  await card.getByLabel("Filter the atoms").fill("(2222,");
  assert.deepEqual(await card.locator("th, td").allTextContents(), ["Number", "", "2222", '"=a,b"']);
  const [name, text] = await downloaded(page, "Download p7/2 as CSV");
  const lines = text.trim().split("\n");
  assert.deepEqual([name, lines.length, lines[0], lines.at(-1)], ["p7.csv", 2501, "Number,p7_2", `2500,"'=a,b"`]);
  assert.equal((await downloaded(page, "↓ Facts"))[1].split("\n").length, 75001);
});

scenario("a graph is drawn only where there is one, with tooltips and zoom", async (page) => {
  await page.locator("#examples").selectOption("colouring");
  await verdict(page);
  assert.deepEqual(await views(page, "colour/2"), ["*Table", "Grid"]);
  assert.deepEqual(await texts(page, "th"), ["N", "C"]);
  const long = "a_name_that_is_far_too_long";
  await solve(page, `next(a,b;b,${long};${long},a). big(9007199254740993).`);
  assert.deepEqual(await texts(page, '[aria-label="big/1"] td'), ["9007199254740993"]);
  assert.deepEqual(await texts(page, ".vertex title"), [long]);
  assert.equal(await page.locator(".graph .edge").count(), 3);
  const width = async (): Promise<number> => (await page.locator(".graph").boundingBox())?.width ?? 0;
  const before = await width();
  await press(page, "Zoom in");
  assert.ok((await width()) > 1.3 * before);
  await page.getByRole("button", { name: "Table", exact: true }).press("Enter");
  assert.deepEqual([await focused(page), await page.locator('[aria-label="next/2"] td').count()], ["Table", 6]);
});

scenario("intervals are drawn as a Gantt chart, and coordinates as a grid", async (page) => {
  await page.locator("#examples").selectOption("jobshop");
  await verdict(page);
  assert.deepEqual((await texts(page, ".gantt .lane title")).sort(), ["drill", "lathe", "paint", "saw"]);
  assert.deepEqual([await page.locator(".task").count(), await texts(page, ".cards h3")], [12, ["done/1", "start/3"]]);
  await solve(page, "d(1..5). 1 { q(A,B) : d(B) } 1 :- d(A). :- q(A,B), q(C,B), A < C. run(a,0,3;b,3,5;c,1,9). at((1..2,3..4),x).");
  assert.deepEqual(await views(page, "q/2"), ["Table", "*Grid"]);
  assert.ok((await views(page, "at/2")).includes("*Grid"));
  assert.deepEqual(await texts(page, ".task title"), ["run(a,0,3): from 0 to 3", "run(b,3,5): from 3 to 5", "run(c,1,9): from 1 to 9"]);
  assert.deepEqual(
    [await page.locator('[aria-label="q/2"] td').count(), await page.locator('[aria-label="q/2"] td button').count()],
    [25, 5],
  );
});

scenario("why is about the answer on the screen, also in a program large enough for magic sets", async (page) => {
  await write(
    page,
    `town(1..120). road(X,X+1) :- town(X), town(X+1). road(X,(X*7)\\120+1) :- town(X).
     { build(X,Y) : road(X,Y) } 3.
     reach(X,Y) :- build(X,Y). reach(X,Z) :- reach(X,Y), build(Y,Z). served(Y) :- reach(1,Y).
     #maximize { (Y*13)\\17+1,Y : served(Y) }. #show served/1. #show build/2.`,
  );
  assert.equal(await run(page), "Optimum found");
  assert.match(await page.locator("#cost").innerText(), /^value \d+$/);
  const served = await page.locator('[aria-label="served/1"] [data-atom]').all();
  assert.equal(served.length, 3);
  for (const row of served) {
    await row.click();
    assert.equal((await texts(page, "#explanation .subject"))[0], await row.getAttribute("data-atom"));
    assert.equal((await texts(page, "#explanation .phrase"))[0], " is derived ");
  }
});

scenario("why not is a contrast", async (page) => {
  await solve(page, "#const last = 3.\n1 { pick(1..last) } 1.\n:- pick(2).\n#minimize { X : pick(X) }.");
  const ask = async (question: string, kind: string): Promise<string> => {
    await page.locator("#question").fill(question);
    await page.keyboard.press("Enter");
    await page.locator(`#explanation .${kind}`).waitFor();
    return page.locator("#explanation").innerText();
  };
  assert.match(await ask("pick(2)", "impossible"), /line 3 :- pick\(2\)/);
  assert.match(await ask("pick(last)", "costlier"), /worse \(cost \+2\)(?=.*pick\(3\) becomes true)(?=.*pick\(1\) becomes false)/s);
});
