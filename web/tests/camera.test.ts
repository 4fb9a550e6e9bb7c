import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { launch, openPage, see, seeColor } from "./browser";
import { Service } from "./service";

const sessionText = (port: number) => `
subjects = [{ id = "anna", height_m = 1.7 }]
imus = [{ id = "hips", subject = "anna", segment = "pelvis", forward = "+z", driver = "grpc" }]
cameras = [{ id = "phone", url = "http://127.0.0.1:${port}/video" }]
`;

test("a live camera's picture is shown", async (context) => {
  const [browser, service] = [await launch(), new Service()];
  context.after(() => Promise.all([browser.close(), service.remove()]));
  const { page, errors } = await openPage(browser);
  await page.setContent('<body style="background: rgb(200, 40, 160)">');
  const jpeg = await page.screenshot({ type: "jpeg" });
  const part = Buffer.concat([Buffer.from(`\r\n--frame\r\nContent-Type: image/jpeg\r\nContent-Length: ${jpeg.length}\r\n\r\n`), jpeg]);
  const camera = createServer((_, response) => {
    response.setHeader("content-type", "multipart/x-mixed-replace; boundary=frame");
    const timer = setInterval(() => response.write(part), 300);
    response.on("close", () => clearInterval(timer));
  }).listen(0, "127.0.0.1");
  context.after(() => camera.close().closeAllConnections());
  await once(camera, "listening");
  writeFileSync(join(service.folder, "session.toml"), sessionText((camera.address() as AddressInfo).port));

  await service.start("serve", "session.toml");
  await page.goto(service.address.href);

  await seeColor(page, ".picture", [200, 40, 160]);
  await see(page, /^Not located yet/);
  assert.deepEqual(errors, []);
});
