// Times taken inside Chromium, so that they leave out the cost of driving it.
import type { Browser, Page } from "@playwright/test";
import type { ApiClient } from "@/test/api-client";

export async function pageAs(browser: Browser, server: ApiClient, user: string): Promise<Page> {
  const page = await browser.newPage({
    baseURL: server.url,
    viewport: { width: 1280, height: 800 },
    extraHTTPHeaders: { authorization: `Bearer ${await server.tokenFor(user)}` },
  });
  // tsx wraps named functions in this helper, also those that run in the page.
  await page.addInitScript("globalThis.__name = (named) => named");
  return page;
}

/** From a click to the first frame with `usable` on the page and nothing still loading. */
export async function clickToUsable(page: Page, clicked: string, usable: string, path?: string): Promise<number> {
  return page
    .locator(clicked)
    .first()
    .evaluate(
      async (element: HTMLElement, wanted) => {
        const isThere = (): boolean =>
          (!wanted.path || location.pathname === wanted.path) && document.querySelector(wanted.usable) !== null;
        const start = performance.now();
        element.click();
        while (!isThere() || document.querySelector("main [role=status][class*=animate-pulse]")) {
          if (performance.now() - start > 60_000) throw new Error(`${wanted.usable} never appeared.`);
          await new Promise(requestAnimationFrame);
        }
        await new Promise(requestAnimationFrame);
        return performance.now() - start;
      },
      { usable, path },
    );
}

/** The script and layout that a click costs. A frame at 60 Hz has 16.7 ms. */
export function clickCost(page: Page, clicked: string): Promise<number> {
  return page
    .locator(clicked)
    .first()
    .evaluate(async (element: HTMLElement) => {
      await new Promise(requestAnimationFrame);
      if (!element.isConnected) throw new Error("What was to be clicked has left the page.");
      const start = performance.now();
      element.click();
      await Promise.resolve();
      document.body.getBoundingClientRect();
      return performance.now() - start;
    });
}

/** The mean time between frames while the window scrolls at 3,000 pixels a second. */
export function scrollingFrame(page: Page): Promise<number> {
  return page.evaluate(async () => {
    const frames = 60;
    const start = await new Promise<number>(requestAnimationFrame);
    for (let frame = 0; frame < frames; frame++) {
      window.scrollBy(0, 50);
      await new Promise(requestAnimationFrame);
    }
    const mean = (performance.now() - start) / frames;
    window.scrollTo(0, 0);
    await new Promise((settled) => setTimeout(settled, 300));
    return mean;
  });
}
