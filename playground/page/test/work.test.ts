// The user's programs and tables: nothing is lost, and nothing is misread.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { addTable, downloaded, editorText, focused, home, inProfile, openTab, press, run, scenario } from "./harness";
import { shownAtoms, solve, tabs, texts, verdict, write } from "./harness";

/** The first release of the page made these. They must never change. */
const released = (name: string): string => readFileSync(join(import.meta.dirname, "released", name), "utf8").trim();

const mine = (page: Page): Promise<string[]> => texts(page, '#examples optgroup[label="Your programs"] option');
const picked = async (page: Page): Promise<string> => (await page.locator("#examples option:checked").textContent()) ?? "";

async function pick(page: Page, label: string): Promise<void> {
  await page.locator("#examples").selectOption({ label });
}

async function start(page: Page, name: string, program: string): Promise<void> {
  await press(page, "New");
  await page.locator("#manage").click();
  await page.getByLabel("Name", { exact: true }).fill(name);
  await page.keyboard.press("Enter");
  await write(page, program);
}

async function share(page: Page): Promise<string> {
  await page.locator("#share").click();
  await page.waitForURL(/#program=/);
  return page.url();
}

async function assertIsReleasedProgram(page: Page): Promise<void> {
  assert.equal(await verdict(page), "Press Run");
  assert.match(await editorText(page), /% größer/);
  assert.deepEqual(await tabs(page), ["program.lp", "city.csv", "closed_down.csv"]);
  assert.equal(await run(page), "Exactly 1 answer");
  assert.deepEqual(await shownAtoms(page), ['big("Köln")']);
}

inProfile("a link of the first release opens with its tables", async (profile) => {
  await assertIsReleasedProgram(await openTab(profile, home + released("link.txt")));
});

inProfile("a program that the first release saved opens with its tables, and outlives other edits", async (profile) => {
  const old = await profile.newPage();
  await old.goto(home + "icon.svg");
  await old.evaluate((json) => void Object.assign(localStorage, JSON.parse(json)), released("storage.json"));
  const page = await openTab(profile);
  assert.equal(await picked(page), "Your program");
  await assertIsReleasedProgram(page);
  await start(page, "Other", "other.");
  await pick(page, "Your program");
  await assertIsReleasedProgram(page);
});

scenario("an edit of an example or of a link replaces none of the user's programs", async (page) => {
  await start(page, "Mine", "mine.");
  await addTable(page, "city.csv", "name\nUlm\n");
  await page.locator("#examples").selectOption("colouring");
  await write(page, "example.");
  await page.goto(home + released("link.txt"));
  await page.getByRole("button", { name: "closed_down.csv", exact: true }).waitFor();
  await write(page, "link.");
  await page.waitForURL(home);
  await page.reload();
  assert.deepEqual(await mine(page), ["Shared program (edited)", "Colour the Petersen graph with three colours (edited)", "Mine"]);
  assert.equal(await editorText(page), "link.");
  await pick(page, "Mine");
  assert.equal(await editorText(page), "mine.");
  assert.deepEqual(await tabs(page), ["program.lp", "city.csv"]);
});

scenario("two tabs that edit one program keep both versions", async (page) => {
  await start(page, "Mine", "first.");
  const other = await openTab(page.context());
  assert.equal(await editorText(other), "first.");
  await write(other, "second.");
  await page.waitForFunction(() => JSON.stringify(localStorage).includes("second."));
  await write(page, "third.");
  assert.match(await page.locator("#notices").innerText(), /changed in another tab/);
  await other.locator("option", { hasText: "Mine (copy)" }).waitFor({ state: "attached" });
  await pick(other, "Mine (copy)");
  assert.equal(await editorText(other), "third.");
  await pick(page, "Mine");
  assert.equal(await editorText(page), "second.");
});

scenario("a full storage is reported, and the work stays until there is room", async (page) => {
  await start(page, "Large", "%" + "x".repeat(3000));
  await page.evaluate(() => {
    for (let size = 1 << 22, key = 0; size >= 1; key++) {
      try {
        localStorage.setItem(`filler${key}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await start(page, "Precious", "precious.");
  assert.match(await page.locator("#unsaved").innerText(), /Not saved: “Precious”.*full/);
  assert.deepEqual(await downloaded(page, "Download"), ["Precious.lp", "precious."]);
  await pick(page, "Large");
  await page.locator("#manage").click();
  await press(page, "Delete");
  await page.locator("#unsaved").waitFor({ state: "hidden" });
  await page.reload();
  assert.deepEqual(await mine(page), ["Precious"]);
  assert.equal(await editorText(page), "precious.");
});

scenario("removing a table or a program can be undone", async (page) => {
  await start(page, "Mine", "#show city/1.");
  await addTable(page, "city.csv", "name\nUlm\n");
  await press(page, "Remove city.csv");
  assert.deepEqual(await tabs(page), ["program.lp"]);
  await page.locator("#examples").selectOption("colouring");
  await press(page, "Undo");
  await page.locator("#manage").click();
  await press(page, "Delete");
  assert.notEqual(await picked(page), "Mine");
  await press(page, "Undo");
  assert.equal(await picked(page), "Mine");
  await run(page);
  assert.deepEqual(await shownAtoms(page), ['city("Ulm")']);
});

scenario("the solver gets a table's bytes, also through a link, and refuses what the command refuses", async (page) => {
  await start(page, "Mine", "#show city/1.");
  for (const bytes of ["name\nZ\x9frich\n", "name\nZ\x81rich\n", "name\n\xcc\xee\xf1\xea\xe2\xe0\n"]) {
    await addTable(page, "city.csv", bytes);
    assert.equal(await run(page), "1 error");
    assert.match(await page.locator("#problems .error").innerText(), /city.csv, line 2.*code page is unknown/s);
    if (!bytes.includes("\xcc")) await press(page, "Remove city.csv");
  }
  const other = await openTab(page.context(), await share(page));
  assert.equal(await run(other), "1 error");
  await page.getByLabel("The encoding of the file").selectOption("windows-1251");
  await press(page, "Convert");
  await addTable(page, "town.csv", "name\r\nK\xf6ln\r\n");
  await press(page, "program.lp");
  await solve(page, "% all");
  assert.deepEqual(await shownAtoms(page), ['city("Москва")', 'town("Köln")']);
});

scenario("each file gets a predicate of its own, which can be renamed and scaled", async (page) => {
  await start(page, "Mine", "#show item/1.");
  for (const name of ["2024.csv", "2025.csv", "Équipe.csv", "not.csv", "Город.csv", "Цена.csv", "equipe.tsv"])
    await addTable(page, name, "a,b\n1.5,x\n");
  const names = ["table_2024", "table_2025", "equipe", "table_not", "table", "table_2", "equipe_2"];
  assert.deepEqual(await tabs(page), ["program.lp", ...names.map((name) => name + ".csv")]);
  await press(page, "Rename or pick columns");
  for (const [name, complaint] of [
    ["equipe", /Another table/],
    ["Item", /lower-case/],
  ] as const) {
    await page.getByLabel("Predicate").fill(name);
    await press(page, "Save");
    assert.match(await page.locator("dialog p").innerText(), complaint);
  }
  await page.getByLabel("Predicate").fill("item");
  await page.getByLabel("Columns").fill("a*10");
  await press(page, "Save");
  await run(page);
  assert.deepEqual(await shownAtoms(page), ["item(15)"]);
});

scenario("a dropped file becomes a table or a program, and is never pasted", async (page) => {
  const drop = async (name: string): Promise<void> => {
    const dataTransfer = await page.evaluateHandle((name) => {
      const files = new DataTransfer();
      files.items.add(new File(["dropped."], name));
      return files;
    }, name);
    await page.locator(".cm-content").dispatchEvent("drop", { dataTransfer });
  };
  await start(page, "Mine", "mine.");
  await drop("city.csv");
  await page.getByRole("button", { name: "city.csv", exact: true }).waitFor();
  await drop("Theirs.lp");
  await page.locator(".cm-content", { hasText: "dropped." }).and(page.getByLabel("program.lp")).waitFor();
  assert.deepEqual(await mine(page), ["Theirs", "Mine"]);
  await pick(page, "Mine");
  assert.equal(await editorText(page), "mine.");
});

scenario("a link keeps the number of answers, and survives a full stop after it", async (page) => {
  await start(page, "Pair", "{ a; b }.");
  await page.locator("#limit").selectOption("100");
  const link = await share(page);
  const other = await openTab(page.context(), link + ").");
  assert.deepEqual([await picked(other), await verdict(other)], ["Pair", "Press Run"]);
  assert.equal(await run(other), "All 4 answers");
  assert.match(await verdict(await openTab(page.context(), link.slice(0, -9))), /damaged/);
});

scenario("Back and Forward keep the list and the editor in step", async (page) => {
  await press(page, "New");
  assert.deepEqual(
    [await picked(page), await page.locator(".cm-placeholder").count(), await run(page)],
    ["Untitled", 1, "Exactly 1 answer"],
  );
  await write(page, "mine.");
  await page.goto(home + released("link.txt"));
  await page.locator(".cm-content", { hasText: "größer" }).waitFor();
  await page.locator("#examples").selectOption("colouring");
  for (const [step, label, text] of [
    [-1, "Shared program", "größer"],
    [-1, "Untitled", "mine."],
    [1, "Shared program", "größer"],
  ] as const) {
    await page.evaluate((step) => history.go(step), step);
    await page.locator(".cm-content", { hasText: text }).waitFor();
    assert.equal(await picked(page), label);
  }
});

scenario("on a phone every tab is on the screen, and a tab keeps the focus", async (page) => {
  await page.setViewportSize({ width: 360, height: 700 });
  for (const name of ["night shifts.csv", "public holidays.csv", "qualifications.csv"]) await addTable(page, name, "a\n1\n");
  const edges = await page.locator("nav .tab, #toolbar button").evaluateAll((all) => all.map((tab) => tab.getBoundingClientRect().right));
  assert.ok(Math.max(...edges) <= 360, String(edges));
  await page.getByRole("button", { name: "night_shifts.csv", exact: true }).press("Enter");
  assert.equal(await focused(page), "night_shifts.csv");
});
