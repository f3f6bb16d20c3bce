// Takes the README's picture of the playground.

import { join } from "node:path";
import { launchBrowser } from "./browser";
import { repository, serveSite } from "./site";

const [server, browser] = await Promise.all([serveSite(), launchBrowser()]);
try {
  const page = await browser.newPage({ viewport: { width: 1320, height: 740 }, deviceScaleFactor: 1.25 });
  await page.goto(server.url);
  await page.locator("#status.good").waitFor();
  await page.locator("#run").click(); // the first run also warms the solver up
  await page.locator("#status.good").waitFor();
  await page.locator('[data-atom="uses(web,tls)"]').dispatchEvent("click");
  await page.locator("#explanation .reason").first().waitFor();
  await page.screenshot({ path: join(repository, "docs", "playground.png") });
} finally {
  await Promise.all([server.close(), browser.close()]);
}
