import assert from "node:assert/strict";
import { once } from "node:events";
import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import type { Browser, Page } from "playwright-core";
import { launch, look, openPage, press, see, withoutStage } from "./browser";
import { Service } from "./service";
import { bindUdp, eightSegments, holding, shaking, standing, Trackers } from "./trackers";

const usualVmcPort = 39539;

// One new user's first evening. Each step goes on from the last.
describe("from an empty folder to poses at a VMC receiver", () => {
  const [service, trackers] = [new Service(), new Trackers()];
  const rigText = (name: string) => readFileSync(join(service.folder, "config", "rigs", `${name}.toml`), "utf8");
  const start = () =>
    service.start("studio", "--no-browser", "--slimevr-listen", `127.0.0.1:${port}`, "--recordings", "takes");
  let browser: Browser, page: Page, errors: string[], port: number, receiver: Awaited<ReturnType<typeof bindUdp>>;

  before(async () => {
    const probe = await bindUdp();
    ({ port } = probe.address());
    probe.close();
    receiver = await bindUdp(usualVmcPort);
    await start();
    browser = await launch(withoutStage);
    ({ page, errors } = await openPage(browser));
    await page.addInitScript(() => {
      for (const kind of ["pointerdown", "keydown"])
        addEventListener(kind, () => (sessionStorage[kind] = Number(sessionStorage[kind] ?? 0) + 1), true);
    });
    await page.goto(service.address.href);
  });
  afterEach(() => assert.deepEqual(errors.splice(0), []));
  after(async () => {
    trackers.stop();
    receiver?.close();
    await Promise.all([browser?.close(), service.remove()]);
  });

  async function receivePose(): Promise<void> {
    for (;;) if (((await once(receiver, "message")) as Buffer[])[0]?.includes("/VMC/Ext/Bone/Pos")) return;
  }

  function assertPlaced(text: string, hasForward: boolean): void {
    for (const segment of eightSegments) {
      const forward = hasForward ? `forward = "${Trackers.forwardOf(segment)}"\n` : "";
      const lines = `segment = "${segment}"\n${forward}driver = "slimevr"\naddress = "${Trackers.addressOf(segment)}"`;
      assert.ok(text.includes(lines), `${lines}\nis not in\n${text}`);
    }
  }

  it("listens for no device until it is asked to", async () => {
    await see(page, "Switch your sensors on");
    await look(page, "welcome");
    (await bindUdp(port)).close();
    await trackers.start(port);
    await press(page, "Find sensors");
    await see(page, "Found 8 sensors");
    await see(page, "…A4:05/0");
    await look(page, "found");
  });

  it("gives each place to the sensor that is shaken", async () => {
    await press(page, "Next");
    for (const segment of eightSegments) {
      await see(page, `Shake the sensor for your ${segment.replace("_", " ")}, then strap it on.`);
      if (segment === "left_shank") await look(page, "shaking");
      trackers.motion = shaking(segment);
    }
    await see(page, "Every sensor has its place.");
    trackers.motion = standing;
  });

  it("asks for the height, the extras and the output, and writes an ordinary session file", async () => {
    await press(page, "Next");
    await page.getByLabel("Height", { exact: true }).pressSequentially("178");
    await look(page, "height");
    await press(page, "Next");
    await look(page, "extras");
    await press(page, "Next");
    await page.getByText("VMC", { exact: true }).click();
    await look(page, "output");
    await press(page, "Save and calibrate");
    await page.getByRole("dialog", { name: "Calibrate" }).waitFor();
    assertPlaced(rigText("My rig"), false);
    assert.match(rigText("My rig"), /height_m = 1.78\n/);
  });

  it("sends poses after at most 12 clicks, with nothing typed but the height", async (test) => {
    await press(page, "Start countdown");
    await see(page, "Now walk about");
    await look(page, "calibrated");
    await press(page, "Done");
    await receivePose();
    const [clicks, keys] = await page.evaluate(() => [
      Number(sessionStorage.pointerdown),
      Number(sessionStorage.keydown),
    ]);
    test.diagnostic(`${clicks} clicks`);
    assert.ok(Number(clicks) <= 12);
    assert.equal(keys, "178".length);
  });

  it("calls nothing good that has not been checked, and keeps a low battery out of the headline", async () => {
    await see(page, "Charge soon: chest.");
    await see(page, /^(Not checked yet|Not to be trusted)$/);
    assert.equal(await page.getByRole("region", { name: "Sensors" }).locator(".badge.good").count(), 0);
  });

  it("says whether anybody is listening", async () => {
    await see(page, "Received");
    await look(page, "tracking");
    receiver.close();
    await see(page, /^Nothing is listening there/);
    receiver = await bindUdp(usualVmcPort);
    await see(page, "Received");
  });

  it("places sensors that are worn already by a few moves, and finds which way they face", async () => {
    await press(page, "My rig");
    await press(page, "New rig");
    await press(page, "Find sensors");
    await see(page, "Found 8 sensors");
    await press(page, "Next");
    await press(page, "I wear them already");
    const moves: [RegExp, Record<string, number>][] = [
      [/^Lift your left heel/, { left_foot: -115, left_shank: -90, left_thigh: -10, chest: -8 }],
      [/^Lift your right heel/, { right_foot: -100, right_shank: -75, right_thigh: 12 }],
      [/^Lift your left knee/, { left_thigh: 75, left_shank: -10, left_foot: -30, pelvis: 12 }],
      [/^Lift your right knee/, { right_thigh: 60, pelvis: 8 }],
      [/^Bow deeply/, { chest: -70, pelvis: -35 }],
    ];
    for (const [instruction, degrees] of moves) {
      await see(page, instruction);
      trackers.motion = holding(degrees);
    }
    await see(page, "Every sensor has its place.");
    trackers.motion = standing;
    await press(page, "Next");
    await page.getByLabel("Height", { exact: true }).fill("5 ft 9");
    await press(page, "5 Output");
    await page.getByLabel("Name of this rig").fill("Dance");
    await press(page, "Save and calibrate");
    await page.getByRole("dialog", { name: "Calibrate" }).waitFor();
    await press(page, "Close");
    assertPlaced(rigText("Dance"), true);
  });

  it("edits and switches rigs without a restart, and keeps the user's comments", async () => {
    appendFileSync(join(service.folder, "config", "rigs", "My rig.toml"), "# For VSeeFace\n");
    await press(page, "Dance");
    await look(page, "rigs");
    await page.getByRole("listitem", { name: "My rig" }).getByRole("button", { name: "Edit" }).click();
    await press(page, "3 Height");
    await page.getByLabel("Height", { exact: true }).fill("1,80");
    await press(page, "Save");
    await page.getByRole("dialog", { name: "Calibrate" }).waitFor();
    await press(page, "Close");
    await see(page, "My rig");
    assert.match(rigText("My rig"), /height_m = 1.8\n[^]*# For VSeeFace\n$/);
    await receivePose();
  });

  it("resets the heading after a countdown", async () => {
    await press(page, "Reset heading");
    await press(page, "Start countdown");
    await page.getByRole("dialog").waitFor({ state: "detached" });
  });

  it("says once that all the sensors have gone", async () => {
    trackers.stop();
    await see(page, /^Every sensor: The tracker has gone silent/);
    assert.equal(await page.getByRole("region", { name: "Sensors" }).locator(".trouble").count(), 1);
    await look(page, "lost");
  });

  it("quits, and goes straight to tracking at the next start", async () => {
    await press(page, "My rig");
    await Promise.all([service.ended(), press(page, "Quit VipLive")]);
    await start();
    await page.goto(service.address.href);
    await trackers.start(port);
    await receivePose();
    await see(page, "Received");
    assert.equal(await page.getByRole("dialog").count(), 0);
    assert.deepEqual(readdirSync(service.folder).sort(), ["config", "logs"]);
    errors.push(...errors.splice(0).filter((error) => !error.includes("net::ERR_")));
  });
});
