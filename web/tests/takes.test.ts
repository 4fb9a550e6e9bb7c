import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import type { Browser, Page } from "playwright-core";
import { launch, look, openPage, press, see, withoutStage } from "./browser";
import { Service } from "./service";

/** Somebody who stands for two seconds, and then swings one leg. */
function writeSensorFiles(folder: string): void {
  mkdirSync(join(folder, "imu"), { recursive: true });
  for (const segment of ["pelvis", "left_thigh", "right_thigh"]) {
    const rows = Array.from({ length: 240 }, (_, row) => {
      const angle =
        segment === "left_thigh" && row > 120 ? 0.3 * (1 - Math.cos((row - 120) / 10)) : 0.001 * Math.sin(row);
      return [
        row / 60,
        Math.cos(angle / 2),
        Math.sin(angle / 2),
        0,
        0,
        0,
        9.81 * Math.sin(angle),
        9.81 * Math.cos(angle),
      ].join();
    });
    writeFileSync(join(folder, "imu", `${segment}.csv`), ["time,qw,qx,qy,qz,ax,ay,az", ...rows, ""].join("\n"));
  }
}

describe("a lab's takes, in a studio that has no rig", () => {
  const service = new Service();
  const recordings = join(service.folder, "recordings");
  let browser: Browser, page: Page, errors: string[];

  before(async () => {
    mkdirSync(recordings);
    copyFileSync(new URL("../../tests/Released/0.1.0/take.mcap", import.meta.url), join(recordings, "take.mcap"));
    await service.start("studio", "--no-browser", "--recordings", recordings);
    browser = await launch(withoutStage);
    ({ page, errors } = await openPage(browser));
    await page.goto(service.address.href);
    await press(page, "I have recorded files instead");
  });
  afterEach(() => assert.deepEqual(errors.splice(0), []));
  after(() => Promise.all([browser?.close(), service.remove()]));

  it("shows the duration, renames, and deletes only after asking", async () => {
    await see(page, /^0:[0-5]\d · .* · [\d.]+ [kM]B$/);
    await press(page, "Rename");
    await page.getByLabel("New name").fill("Squats");
    await page.getByLabel("New name").press("Enter");
    await see(page, "Squats");
    await press(page, "Delete");
    await look(page, "delete");
    await press(page, "Cancel");
    assert.deepEqual(readdirSync(recordings).sort(), ["Squats.mcap"]);
    await press(page, "Delete");
    await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
    await see(page, /^Press Record/);
    assert.deepEqual(readdirSync(recordings), []);
  });

  it("imports a dropped folder of sensor files, asks for the height, and refines it", async () => {
    const folder = join(service.folder, "Trial 1");
    writeSensorFiles(folder);
    await page.evaluate(() => scrollTo(0, 0));
    const browserTools = await page.context().newCDPSession(page);
    for (const type of ["dragEnter", "dragOver", "drop"] as const)
      await browserTools.send("Input.dispatchDragEvent", {
        type,
        x: 300,
        y: 300,
        data: { items: [], files: [folder], dragOperationsMask: 1 },
      });
    await page.getByLabel("Height").fill("175");
    await look(page, "blanks");
    await page.getByRole("dialog").getByRole("button", { name: "Refine" }).click();
    await page.getByRole("button", { name: "Refine again" }).or(page.locator(".takes .trouble")).waitFor();
    assert.deepEqual(await page.locator(".takes .trouble").allTextContents(), []);
    await see(page, /^0:04 · /);
    await press(page, "Play");
    await page.getByLabel("Position").waitFor();
    await press(page, "Pause");
    await look(page, "playback");
    const usual = page.viewportSize();
    await page.setViewportSize({ width: 390, height: 844 });
    const back = await page.getByRole("button", { name: "Back to live" }).boundingBox();
    assert.ok(back && back.x + back.width <= 390 - 12);
    assert.ok(Number((await page.getByLabel("Position").boundingBox())?.width) > 300);
    if (usual) await page.setViewportSize(usual);
    await press(page, "Back to live");

    await page.getByText("Downloads").click();
    const [saved] = await Promise.all([page.waitForEvent("download"), page.getByText("subject.bvh").click()]);
    assert.equal(saved.suggestedFilename(), "Trial 1-subject.bvh");
  });
});
