import assert from "node:assert/strict";
import { test } from "node:test";
import { Vector3 } from "three";
import { parseHeight } from "../src/setup/height";
import { usualSegments } from "../src/setup/layouts";
import { nextMove, readMove } from "../src/setup/moves";
import { shortAddress } from "../src/words";

test("a height is read as people type it, or not at all", () => {
  for (const typed of ["175.3", "175,3 cm", "1.753", "1,753m", "5'9", "5’ 9”", " 5 FT 9 in", "69 in"])
    assert.equal(parseHeight(typed), 1.753, typed);
  for (const typed of ["", "tall", "72", "5.9", "1750", "175 m", "-175"])
    assert.equal(parseHeight(typed), undefined, typed);
});

test("any number of sensors has as many places, with both limbs of a pair", () => {
  for (let count = 1; count <= 17; count++) {
    const segments = usualSegments(count);
    assert.equal(segments.length, count);
    for (const segment of segments)
      assert.ok(segments.includes(segment.replace("left", "right")), `${count}: ${segment}`);
  }
});

test("a move that leaves doubt places nothing", () => {
  const tilted = (...degrees: number[]) =>
    new Map(
      degrees.map((angle, index) => [
        `${index}`,
        new Vector3(0, 1, 0).applyAxisAngle(new Vector3(1, 0, 0), (angle * Math.PI) / 180),
      ]),
    );
  const heelUp = nextMove(["left_shank", "left_foot", "left_thigh"]);
  assert.ok(heelUp);
  const read = (...degrees: number[]) =>
    readMove(heelUp, tilted(0, 0, 0), tilted(...degrees)).map(({ sensor }) => sensor);

  assert.deepEqual(read(80, 10, 110), ["2", "0"]);
  assert.deepEqual(read(80, 10, 84), [], "The foot tilts as the shank does.");
  assert.deepEqual(read(80, 55, 110), [], "A third sensor has moved too.");
  assert.deepEqual(read(15, 75, 30), [], "The knee was lifted instead.");
});

test("short addresses differ", () => {
  const all = ["C8:2B:96:10:A4:05/0", "C8:2B:96:11:A4:05/0", "COM3"];
  assert.deepEqual(
    all.map((address) => shortAddress(address, all)),
    ["…0:A4:05/0", "…1:A4:05/0", "COM3"],
  );
});
