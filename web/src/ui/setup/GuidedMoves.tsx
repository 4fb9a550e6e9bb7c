import { batch, untracked, useSignal, useSignalEffect } from "@preact/signals";
import { useRef } from "preact/hooks";
import { isPlaced, keyOf, openSegments, place } from "../../setup/draft";
import { isStill, nextMove, readMove, type Ups } from "../../setup/moves";
import { sendingSensors } from "../../setup/search";
import { toVector } from "../../skeleton";

// Reports come ten times a second. The first wait is for letting go of the mouse and standing up.
const standUpReports = 30;
const standingReports = 15;
const heldReports = 5;

/** Has the user stand, and then hold one move after another, each of which tells some sensors. */
export function GuidedMoves() {
  const standing = useSignal<Ups>();
  const seen = useRef({ reports: 0, stillReports: 0, ups: new Map() as Ups });

  function take(ups: Ups) {
    const now = seen.current;
    if (++now.reports < standUpReports || !isStill(now.ups, ups))
      return void Object.assign(now, { stillReports: 0, ups });
    const move = nextMove(openSegments.value);
    now.stillReports++;
    if (!standing.value && now.stillReports >= standingReports) standing.value = ups;
    else if (standing.value && move && now.stillReports >= heldReports)
      for (const { sensor, segment, forward } of readMove(move, standing.value, ups)) place(sensor, segment, forward);
  }

  useSignalEffect(() => {
    const ups = sendingSensors.value.map((sensor) => [keyOf(sensor), toVector(sensor.up)] as const);
    untracked(() => batch(() => take(new Map(ups.filter(([key]) => !isPlaced(key))))));
  });

  return (
    <>
      <p class="lead">
        {standing.value
          ? nextMove(openSegments.value)?.instruction
          : "Stand upright and still, with your arms hanging."}
      </p>
      <p class="muted">
        {standing.value
          ? "Hold it until the next move appears. Steady yourself on a chair if you like."
          : "A few moves then show which sensor is where."}
      </p>
    </>
  );
}
