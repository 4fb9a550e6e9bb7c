// Takes the manual's picture from the demo. It shows the real latency, so the machine should be idle.
import { launch, openPage, press, see, seeOnStage } from "./browser";
import { Service } from "./service";

const service = new Service();
const browser = await launch();
try {
  await service.start("demo");
  const { page } = await openPage(browser);
  await page.goto(service.address.href);
  await seeOnStage(page, "1 figure");
  await page.getByLabel("Name of the recording").fill("Walk");
  await press(page, "Record");
  await press(page, /^Stop (?!0:0[0-7])/);
  await press(page, "Refine");
  await see(page, "Refined");
  await page.getByText("Downloads").click();
  await press(page, "IMU-only ghost");
  await seeOnStage(page, "1 figure and 1 ghost");

  // The ghost needs a while to drift away.
  await page.waitForTimeout(12_000);
  await page.setViewportSize({ width: 1400, height: 820 });
  await page.waitForTimeout(1500);
  await page.screenshot({ path: process.argv[2] ?? "../docs/images/studio.png" });
} finally {
  await Promise.all([browser.close(), service.remove()]);
}
