import type { Page } from "@playwright/test";

interface HeldPages {
  /** Settles once the browser has asked for a page. */
  readonly asked: Promise<void>;
  release(): void;
}

/** Holds back every search, refresh and navigation in the browser, as a slow server would. The API still answers. */
export async function holdPages(page: Page): Promise<HeldPages> {
  let release: () => void;
  let onAsked: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  const asked = new Promise<void>((resolve) => (onAsked = resolve));
  await page.route(/[?&]_rsc\b/, async (route) => {
    onAsked();
    await released;
    await route.continue();
  });
  return { asked, release };
}
