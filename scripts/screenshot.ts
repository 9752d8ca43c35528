// Makes docs/images/matrix.png from the demo: `npm run build`, then `npm run screenshot`.
import { chromium } from "@playwright/test";
import setUp from "@/test/global-setup";
import { spawnServer } from "@/test/spawn-server";
import { findBrowser } from "./browser.mjs";

const tearDown = await setUp();
const server = await spawnServer({ demo: true });
const browser = await chromium.launch({
  executablePath: findBrowser(),
  args: ["--disable-background-networking", "--disable-lcd-text"],
});
try {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 780 },
    extraHTTPHeaders: { authorization: `Bearer ${await server.tokenFor("root")}` },
  });
  await page.goto(`${server.url}/admin/authorization?role=group-leader`);
  await page.getByLabel("Range of new ticks").selectOption("Group");
  await page.getByRole("checkbox", { name: "View orders in Orders" }).check();
  await page.getByRole("heading", { level: 1 }).click();
  await page.screenshot({ path: "docs/images/matrix.png", animations: "disabled" });
} finally {
  await browser.close();
  await server.close();
  await tearDown();
}
