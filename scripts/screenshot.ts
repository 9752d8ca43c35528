// Makes the pictures in docs/images from the demo: `npm run build`, then `npm run screenshot`.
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
  const capture = (name: string): Promise<Buffer> =>
    page.screenshot({ path: `docs/images/${name}.png`, animations: "disabled" });

  await page.goto(`${server.url}/admin/check?user=ada&module=projects&operation=approve&owner=ada&group=physics`);
  await page.waitForLoadState("networkidle");
  await capture("check-access");

  await page.goto(`${server.url}/admin/authorization?role=group-leader`);
  await page.getByLabel("Range of new ticks").selectOption("Group");
  await page.getByRole("checkbox", { name: "View orders in Orders" }).check();
  await page.getByRole("heading", { level: 1 }).click();
  await capture("matrix");

  await page.getByRole("checkbox", { name: "Approve project in Projects" }).uncheck();
  await page.getByRole("region", { name: "Unsaved changes" }).getByRole("button", { name: "Save" }).click();
  await page.getByRole("dialog", { name: "Who gains and who loses" }).waitFor();
  await capture("impact");
} finally {
  await browser.close();
  await server.close();
  await tearDown();
}
