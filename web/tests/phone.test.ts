import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import readQrCode from "jsqr";
import type { Page } from "playwright-core";
import { launch, look, openPage, press, see, seeColor, withoutStage } from "./browser";
import { Service } from "./service";

const sessionText = `
subjects = [{ id = "anna", height_m = 1.7 }]
imus = [{ id = "hips", subject = "anna", segment = "pelvis", forward = "+z", driver = "grpc" }]
trackers = [{ id = "headset", subject = "anna", segment = "head", driver = "grpc" }]
cameras = [{ id = "phone", driver = "browser", size = [480, 360] }]
`;

/** The background of the picture that Chromium's fake camera shows. */
const fakeGreen = [0, 135, 0];

/** Reads the code from what is on the screen, as a phone would. */
async function scan(page: Page): Promise<string> {
  const png = await page.getByRole("img", { name: "QR code" }).screenshot();
  const { width, height, pixels } = await page.evaluate(
    async (bytes) => {
      const picture = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const pen = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
      pen?.drawImage(picture, 0, 0);
      const data = pen?.getImageData(0, 0, picture.width, picture.height).data ?? [];
      return { width: picture.width, height: picture.height, pixels: data.join() };
    },
    [...png],
  );
  return readQrCode(Uint8ClampedArray.from(pixels.split(","), Number), width, height)?.data ?? "";
}

test("a phone's browser sends its camera into the detector, by the QR code", async (context) => {
  const [browser, service] = [
    await launch(withoutStage, "--use-fake-device-for-media-stream=fps=5", "--use-fake-ui-for-media-stream"),
    new Service(),
  ];
  context.after(() => Promise.all([browser.close(), service.remove()]));
  writeFileSync(join(service.folder, "session.toml"), sessionText);
  await service.start("serve", "session.toml", "--phone-listen", "127.0.0.1:0");
  const { page, errors } = await openPage(browser);
  await page.goto(service.address.href);
  await page.getByRole("row", { name: /^Headset/ }).waitFor();

  await press(page, "Connect a phone");
  await look(page, "phone-closed");
  await press(page, "Allow phones");
  const address = await scan(page);
  assert.match(address, /^https:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{24}#phone$/);
  await look(page, "phone-code");

  // A user gets past the warning of the certificate by hand.
  const phone = await browser.newPage({ viewport: { width: 390, height: 300 }, ignoreHTTPSErrors: true });
  phone.setDefaultTimeout(180_000);
  assert.equal((await phone.goto(new URL(address).origin))?.status(), 401);
  await phone.goto(address);
  await see(phone, "Sending to VipLive");
  await look(phone, "camera");

  // A picture is shown only once the detector has looked at it.
  await seeColor(page, ".picture", fakeGreen);
  await see(page, /^\d+ fps$/);
  await look(page, "phone-sending");

  await press(page, "Close port");
  await see(phone, "VipLive cannot be reached.");
  const [own] = await Promise.all([page.waitForEvent("popup"), press(page, "Use this device")]);
  own.setDefaultTimeout(180_000);
  await see(own, "Sending to VipLive");
  assert.deepEqual(errors, []);
});
