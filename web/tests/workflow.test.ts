import assert from "node:assert/strict";
import { readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import type { Browser, Page } from "playwright-core";
import { avatarFile } from "./avatar";
import { launch, look, openPage, press, see, seeColor, seeOnStage } from "./browser";
import { Service } from "./service";

const name = "Zoë's walk &amp; #1 100%";

// One user's visit to the demo. Each step goes on from the last.
describe("from the demo to a refined recording", () => {
  const service = new Service();
  const recordings = join(service.folder, "recordings");
  let browser: Browser, page: Page, errors: string[];

  before(async () => {
    await service.start("demo");
    browser = await launch();
    ({ page, errors } = await openPage(browser));
    await page.goto(service.address.href);
  });
  afterEach(() => assert.deepEqual(errors.splice(0), []));
  after(() => Promise.all([browser?.close(), service.remove()]));

  async function download(file: string): Promise<Buffer> {
    const [saved] = await Promise.all([
      page.waitForEvent("download"),
      page.locator(".downloads").getByText(file, { exact: true }).click(),
    ]);
    assert.equal(saved.suggestedFilename(), file.endsWith(".mcap") ? file : `${name}-${file.replace("/", "-")}`);
    return readFileSync(await saved.path());
  }

  it("shows the performer, the sensors and the angles", async () => {
    await seeOnStage(page, "1 figure and 0 ghosts");
    await see(page, "10 of 10 sending");
    await page.getByRole("row", { name: /^Left shank \d+ \d+% -?\d+° \d+°$/ }).waitFor();
    await page.getByLabel("Add an angle").selectOption("Left hip flexion");
    await seeColor(page, ".chart canvas", [0xc5, 0xdd, 0x5b]);
  });

  it("shows the camera's detections in the subject's colour, under the solved skeleton", async () => {
    await seeColor(page, ".picture", [0x4f, 0xd1, 0xb5]);
    await seeColor(page, ".picture", [0xff, 0xff, 0xff]);
  });

  it("shows the IMU-only ghost while it is switched on", async () => {
    await press(page, "IMU-only ghost");
    await seeOnStage(page, "1 figure and 1 ghost");
    await press(page, "IMU-only ghost");
    await seeOnStage(page, "1 figure and 0 ghosts");
  });

  it("takes an avatar, and says so if a file is none", async () => {
    const choose = (buffer: Buffer) =>
      page.locator(".stage input[type=file]").setInputFiles({ name: "me.vrm", mimeType: "model/gltf-binary", buffer });
    await choose(Buffer.from("not a model"));
    await see(page, /^me.vrm is not a VRM avatar/);
    await choose(avatarFile(1));
    await press(page, "Remove avatar");
  });

  it("calibrates by keyboard, after a countdown", async () => {
    await page.getByRole("button", { name: "Calibrate" }).press("Enter");
    await page.getByRole("img", { name: /^The calibration pose/ }).waitFor();
    await page.keyboard.press("Enter");
    await see(page, "Get into the pose");

    // On a busy machine the service may stall for the whole of the hold. A user would then try again.
    const [verdict, retry] = [page.getByText("Now walk about"), page.getByRole("button", { name: "Count down again" })];
    for (let tries = 1; tries < 4; tries++) {
      await verdict.or(retry).waitFor();
      if (await verdict.isVisible()) break;
      await retry.click();
    }
    await page
      .getByRole("dialog")
      .getByText(/^(Tracking well|Doubtful|Check the sensors)$/)
      .waitFor();
    await look(page, "checked");
    await page.keyboard.press("Escape");
    await page.getByRole("dialog").waitFor({ state: "detached" });
  });

  it("refuses a name that leads out of the recordings folder", async () => {
    await page.getByLabel("Name of the recording").fill("../outside");
    await press(page, "Record");
    await see(page, /cannot be the name of a recording/);
    await press(page, "Dismiss");
    assert.deepEqual(readdirSync(service.folder), ["logs"]);
  });

  it("records under the name that was typed", async () => {
    await page.getByLabel("Name of the recording").fill(name);
    await press(page, "Record");
    await press(page, /^Stop (?!0:0[0-3])/);
    await page.getByRole("button", { name: "Refine", exact: true }).waitFor();
    await see(page, name);
    assert.deepEqual(readdirSync(recordings), [`${name}.mcap`]);
  });

  it("cancels refining, and leaves nothing behind", async () => {
    await press(page, "Refine");

    // Pressed from within the page, since a short take may be done before the test could get a click in.
    await page.waitForFunction(() => {
      const button = [...document.querySelectorAll("button")].find(({ textContent }) => textContent === "Cancel");
      button?.click();
      return button !== undefined;
    });
    await page.getByRole("button", { name: "Refine", exact: true }).waitFor();
    assert.deepEqual(readdirSync(recordings), [`${name}.mcap`]);
  });

  it("refines while the live stream goes on", async () => {
    await press(page, "Refine");
    await page.getByRole("progressbar", { name: "Refining" }).waitFor();
    await seeOnStage(page, "1 figure");
    await page.getByRole("button", { name: "Refine again" }).or(page.locator(".takes .trouble")).waitFor();
    assert.deepEqual(await page.locator(".takes .trouble").allTextContents(), []);
  });

  it("plays live against refined, with a scrubber", async () => {
    await press(page, "Play");
    await page.getByLabel("Position").fill("2");
    await see(page, /^0:02.0 \/ /);
    await seeOnStage(page, "1 figure and 1 ghost");
    await press(page, "Refined");
    await seeOnStage(page, "1 figure and 0 ghosts");
    await press(page, "Back to live");
  });

  it("downloads the recording, the exports and the report", async () => {
    await page.getByText("Downloads").click();
    assert.deepEqual(await download(`${name}.mcap`), readFileSync(join(recordings, `${name}.mcap`)));
    assert.match((await download("performer.csv")).toString(), /^time,pelvis_x/);
    assert.match((await download("angles/performer.csv")).toString(), /left_knee_flexion/);
    assert.match((await download("performer.bvh")).toString(), /^HIERARCHY/);
    assert.match((await download("report.html")).toString(), /^<!doctype html>/i);
    const [report] = await Promise.all([
      page.context().waitForEvent("page"),
      page.getByRole("link", { name: "Report", exact: true }).click(),
    ]);
    await report.getByRole("heading").first().waitFor();
    await report.close();
  });

  it("serves no file from outside the recordings folder", async () => {
    writeFileSync(join(service.folder, "private.mcap"), "private");
    const statusOf = async (path: string) =>
      (await page.request.get(`${service.address.origin}/recordings/${path}`)).status();
    assert.equal(await statusOf("..%5Cprivate"), 400);
    assert.equal(await statusOf("..%2Fprivate"), 400);
    assert.equal(await statusOf(`${encodeURIComponent(name)}/..%2F..%2Fprivate.mcap`), 404);
  });

  it("does not take the results of an earlier recording for those of a new one with its name", async () => {
    const [earlier, results] = [new Date(Date.now() - 3600e3), join(recordings, `${name}.results`)];
    for (const file of readdirSync(results, { recursive: true, encoding: "utf8" }))
      utimesSync(join(results, file), earlier, earlier);
    await page.getByRole("button", { name: "Refine", exact: true }).waitFor();
  });

  it("says why a damaged recording cannot be refined or played", async () => {
    writeFileSync(join(recordings, "damaged.mcap"), "not a recording");
    const entry = page.getByRole("listitem").filter({ hasText: "damaged" });
    await entry.getByRole("button", { name: "Refine" }).click();
    await entry.locator(".trouble").getByText("damaged.mcap").waitFor();
    await entry.getByRole("button", { name: "Play" }).click();
    await page.getByRole("alert").getByText("damaged.mcap").waitFor();
  });

  it("says when the service has gone, and reconnects by itself", async () => {
    assert.equal(await service.stop(), 0);
    await see(page, "VipLive is not answering");
    await service.start("demo");
    await see(page, "Connected");
    await seeOnStage(page, "1 figure");

    // The browser itself logs each attempt that finds nobody listening.
    errors.push(...errors.splice(0).filter((error) => !error.includes("net::ERR_")));
  });
});
