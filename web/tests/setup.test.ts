import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import { create, toBinary } from "@bufbuild/protobuf";
import { Code } from "@connectrpc/connect";
import type { Browser, Page } from "playwright-core";
import { PushRequestSchema } from "../generated/viplive/v1/ingest_pb";
import { foreignName, launch, openPage, press, see, withoutStage } from "./browser";
import { Service } from "./service";

const markup = "<img src=x onerror=alert(1)>";
const sensors = [
  ["red", "pelvis"],
  [markup, "left_shank"],
  ["blue", "right_shank"],
] as const;
const sessionText = (segments: readonly string[]) =>
  `# Anna's rig\r\ncalibration = { pose = "t-pose", file = "saved.toml" }\r\n[[subjects]]\r\nid = "anna &amp; co"\r\nheight_m = 1.7\r\n${sensors
    .map(
      ([id], index) => `
[[imus]]
id = "${id}"
subject = "anna &amp; co"
segment = "${segments[index]}"  # checked on Monday
forward = "+z"
driver = "grpc"
`,
    )
    .join("")}`;

describe("a session of one's own, behind a token", () => {
  const service = new Service();
  const sessionPath = join(service.folder, "session.toml");
  const token = () => readFileSync(join(service.folder, "token.txt"), "utf8").trim();
  const authorized = () => ({ authorization: `Bearer ${token()}` });
  let browser: Browser, page: Page, errors: string[];

  before(async () => {
    writeFileSync(sessionPath, sessionText(sensors.map(([, segment]) => segment)));
    await service.start("serve", "session.toml", "--token-file", "token.txt");
    browser = await launch(withoutStage);
    ({ page, errors } = await openPage(browser));
  });
  after(() => Promise.all([browser?.close(), service.remove()]));

  function grpcStatus(headers: Record<string, string>): Promise<number> {
    const call = service.call("StatusService/GetStatus", headers);
    call.send();
    return call.finish();
  }

  /** Three sensors on a table, one of which may be shaken. */
  async function withSensors(shakenId: string, action: () => Promise<unknown>): Promise<void> {
    const call = service.call("IngestService/Push", authorized());
    const timer = setInterval(() => {
      const samples = sensors.map(([imuId]) => ({
        imuId,
        orientation: { w: 1 },
        acceleration: { x: imuId === shakenId ? 25 : 0, z: 9.81 },
      }));
      call.send(toBinary(PushRequestSchema, create(PushRequestSchema, { samples })));
    }, 20);
    await action().finally(() => clearInterval(timer));
    assert.equal(await call.finish(), 0);
  }

  describe("refusals", () => {
    it("refuses the page, its files, downloads, metrics and gRPC-Web without the token", async () => {
      for (const path of ["/", "/assets/licenses.txt", "/recordings/take", "/metrics", "/?token=wrong"])
        assert.equal((await page.goto(service.address.origin + path))?.status(), 401, path);
      await see(page, /^That token is not right/);
      const answer = await page.request.post(`${service.address.origin}/viplive.v1.StatusService/GetStatus`, {
        headers: { "content-type": "application/grpc-web+proto" },
        data: Buffer.alloc(5),
      });
      assert.equal(answer.headers()["grpc-status"], String(Code.Unauthenticated));
    });

    it("refuses gRPC without the token", async () => {
      assert.equal(await grpcStatus({}), Code.Unauthenticated);
      assert.equal(await grpcStatus({ authorization: `Bearer ${token()}x` }), Code.Unauthenticated);
      assert.equal(await grpcStatus(authorized()), 0);
    });

    it("refuses a foreign Host on both ports, even with the token", async () => {
      assert.equal((await page.goto(service.address.href.replace("127.0.0.1", foreignName)))?.status(), 403);
      assert.equal(await grpcStatus({ ...authorized(), ":authority": foreignName }), Code.PermissionDenied);
    });

    it("refuses a foreign Origin on both ports, even with the token", async (test) => {
      const form = `<form method="post" action="${service.address.origin}/viplive.v1.StudioService/Restart"><button>Send</button></form>`;
      const site = createServer((_, response) => response.setHeader("content-type", "text/html").end(form)).listen(
        0,
        "127.0.0.1",
      );
      test.after(() => site.close().closeAllConnections());
      await once(site, "listening");
      const origin = `http://127.0.0.1:${(site.address() as AddressInfo).port}`;
      await page.request.get(service.address.href);
      await page.goto(origin);
      await press(page, "Send");
      await see(page, "Pages from other origins may not use this server.");
      assert.equal(await grpcStatus({ ...authorized(), origin }), Code.PermissionDenied);
    });
  });

  describe("setting up", () => {
    before(async () => ({ page, errors } = await openPage(browser)));
    afterEach(() => assert.deepEqual(errors.splice(0), []));

    it("opens at the printed address, takes the token out of it, and says what it waits for", async () => {
      await page.goto(service.address.href);
      await see(page, "Waiting for sensors");
      assert.equal(page.url(), `${service.address.origin}/`);
      assert.equal(await page.evaluate(() => document.cookie), "");
    });

    it("says what keeps a calibration from succeeding", async () => {
      await press(page, "Calibrate");
      await page
        .getByRole("dialog")
        .getByText(/^Every sensor: /)
        .waitFor();
      await press(page, "Close");
    });

    it("shows names as text", async () => {
      await see(page, "anna &amp; co");
      await press(page, "Assign sensors");
      assert.equal(await page.getByLabel("Sensor on the left shank").locator("option:checked").textContent(), markup);
      assert.equal(await page.locator("img[src=x]").count(), 0);
    });

    it("gives the place that it asks for to the shaken sensor, and keeps the rest of the file", async () => {
      await see(page, /^Shake the sensor for the pelvis/);
      await withSensors("blue", () => see(page, /^Shake the sensor for the left shank/));
      assert.equal(readFileSync(sessionPath, "utf8"), sessionText(["right_shank", "left_shank", "pelvis"]));
    });

    it("restarts tracking with the new places, and without the calibration of the old ones", async () => {
      writeFileSync(join(service.folder, "saved.toml"), "earlier");
      await page.getByRole("dialog").getByRole("button", { name: "Restart tracking" }).click();
      await page.locator("th[title=blue]", { hasText: "Pelvis" }).waitFor();
      assert.equal(readFileSync(join(service.folder, "saved.toml.old"), "utf8"), "earlier");
      await withSensors("", () => see(page, "Ready to calibrate"));
      errors.push(...errors.splice(0).filter((error) => !error.includes("net::ERR_")));
    });
  });
});
