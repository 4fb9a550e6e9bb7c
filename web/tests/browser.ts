import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";

/** Tests wait on conditions. This only turns a hang into a failure. */
const patienceMilliseconds = 180_000;

/** Another site's name, which the browser resolves to loopback as a rebinding attack would have it. */
export const foreignName = "elsewhere.test";

/** Drawing the stage in software takes most of a core, so tests that are not about it do without. */
export const withoutStage = "--disable-3d-apis";

export function launch(...flags: string[]): Promise<Browser> {
  const places = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? places.find((place) => existsSync(place));
  if (!executablePath) throw new Error("Chromium is not on the PATH. Run scripts/test, or set CHROMIUM.");
  const resolving = `--host-resolver-rules=MAP ${foreignName} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`;
  return chromium.launch({
    executablePath,
    timeout: patienceMilliseconds,
    args: [resolving, "--no-proxy-server", "--disable-quic", "--enable-unsafe-swiftshader", ...flags],
  });
}

/** A small page, since it is drawn in software, and the errors that it logs. */
export async function openPage(browser: Browser): Promise<{ page: Page; errors: string[] }> {
  const page = await browser.newPage({ viewport: { width: 720, height: 560 }, reducedMotion: "reduce" });
  const errors: string[] = [];
  page.setDefaultTimeout(patienceMilliseconds);
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  return { page, errors };
}

export const press = (page: Page, name: string | RegExp) =>
  page.getByRole("button", { name, exact: true }).last().click();
export const see = (page: Page, text: string | RegExp) => page.getByText(text, { exact: true }).first().waitFor();
export const seeOnStage = (page: Page, cast: string) =>
  page.getByRole("img", { name: `3D stage with ${cast}` }).waitFor();

/** With SCREENSHOTS set to a folder, saves the page at a phone's width and a laptop's, and checks that it fits both. */
export async function look(page: Page, name: string): Promise<void> {
  const [folder, usual] = [process.env.SCREENSHOTS, page.viewportSize()];
  if (!folder || !usual) return;
  for (const [width, height] of [
    [390, 844],
    [1366, 768],
  ] as const) {
    await page.setViewportSize({ width, height });
    await page.waitForTimeout(600);
    const fullPage = (await page.getByRole("dialog").count()) === 0;
    await page.screenshot({ path: join(folder, `${name}-${width}.png`), fullPage });
    assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width, `${name} is too wide`);
  }
  await page.setViewportSize(usual);
}

/** Waits until a canvas has some pixels of about this colour. */
export const seeColor = (page: Page, selector: string, color: number[]) =>
  page.waitForFunction(
    ([query, wanted]) => {
      const canvas = document.querySelector<HTMLCanvasElement>(query);
      const data = canvas?.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
      let count = 0;
      for (let at = 0; at < data.length; at += 4)
        count += Number(wanted.every((value, channel) => Math.abs((data[at + channel] ?? 0) - value) < 12));
      return count >= 10;
    },
    [selector, color] as const,
    { polling: 250 },
  );
