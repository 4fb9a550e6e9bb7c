import { untracked, useSignal, useSignalEffect } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import {
  change,
  clear,
  draft,
  isNew,
  isPlaced,
  keyOf,
  knownSensors,
  openSegments,
  place,
  segments,
  sensorOn,
} from "../../setup/draft";
import { inBodyOrder, usualSegments } from "../../setup/layouts";
import { isToldByMove, nextMove } from "../../setup/moves";
import { isSearching, searchFailure, sendingSensors, startSearch } from "../../setup/search";
import { segmentBones } from "../../skeleton";
import { label, shortAddress } from "../../words";
import { BodyPicture } from "../BodyPicture";
import { IconButton, Toggle, Trouble } from "../parts";
import { GuidedMoves } from "./GuidedMoves";

const strapHints: Record<string, string> = {
  pelvis: "It goes on the hips, at the belt.",
  thigh: "It goes above the knee.",
  shank: "It goes on the lower leg, above the ankle.",
  foot: "It goes on top of the foot.",
};

/** Gives a place to the sensor that is shaken. One that has its place is still swinging, and must not take the next. */
function Shaking({ segment }: { segment: string }) {
  useSignalEffect(() => {
    const shaken = sendingSensors.value.find((sensor) => sensor.shaken);
    untracked(() => shaken && !isPlaced(keyOf(shaken)) && !sensorOn(segment) && place(keyOf(shaken), segment));
  });
  return (
    <>
      <p class="lead">
        Shake the sensor for your <b>{label(segment).toLowerCase()}</b>, then strap it on.
      </p>
      <p class="muted">
        {strapHints[segment.replace(/^(left|right)_/, "")]} Any way round will do, as long as it is tight.
      </p>
    </>
  );
}

function Place({ segment, isWanted }: { segment: string; isWanted: boolean }) {
  const sensor = sensorOn(segment);
  const addresses = knownSensors.value.map(({ address }) => address);
  const name = label(segment);
  function remove() {
    clear(segment);
    segments.value = segments.value.filter((other) => other !== segment);
  }

  return (
    <li class={isWanted ? "wanted" : ""}>
      <span>{name}</span>
      <select
        aria-label={`Sensor on the ${name.toLowerCase()}`}
        value={sensor ? keyOf(sensor) : ""}
        onChange={(event) => place(event.currentTarget.value, segment)}
      >
        <option value="">None yet</option>
        {knownSensors.value.map((known) => (
          <option key={keyOf(known)} value={keyOf(known)}>
            {shortAddress(known.address, addresses) || known.id}
          </option>
        ))}
      </select>
      <progress
        aria-label="Movement"
        value={sendingSensors.value.find((sending) => sensor && keyOf(sending) === keyOf(sensor))?.movement ?? 0}
      />
      <IconButton icon="close" label={`Wear none on the ${name.toLowerCase()}`} onClick={remove} />
    </li>
  );
}

export function PlacesStep() {
  const usesMoves = useSignal(false);
  useLayoutEffect(() => {
    if (isNew.value && draft.value.imus.length === 0) segments.value = usualSegments(knownSensors.value.length);
  }, []);

  const open = openSegments.value;
  const shaken = usesMoves.value ? open.find((segment) => !isToldByMove(segment)) : open[0];
  const wanted = shaken ? [shaken] : (nextMove(open)?.segments ?? []);
  const markOf = (segment: string) => (sensorOn(segment) ? "placed" : wanted.includes(segment) ? "wanted" : "open");
  const spare = knownSensors.value.filter((sensor) => !isPlaced(keyOf(sensor))).length;
  return (
    <div class="split">
      <BodyPicture
        pose="t-pose"
        description="Where the sensors go"
        marks={new Map(segments.value.map((segment) => [segment, markOf(segment)]))}
      />
      <div class="stack">
        <div class="tools">
          <Toggle isOn={!usesMoves.value} onChange={() => (usesMoves.value = false)}>
            Shake each one
          </Toggle>
          <Toggle isOn={usesMoves.value} onChange={() => (usesMoves.value = true)}>
            I wear them already
          </Toggle>
        </div>
        <div class="prompt" role="status">
          {open.length === 0 ? (
            <>
              <p class="lead">{spare > 0 ? "Every place has its sensor." : "Every sensor has its place."}</p>
              <p class="muted">
                {spare > 0
                  ? "To use the other sensors too, add places for them."
                  : "Move a limb, and its bar should fill."}
              </p>
            </>
          ) : !isSearching.value ? (
            <>
              <p class="lead">Choose from the lists, or look for the sensors.</p>
              <button type="button" onClick={() => void startSearch()}>
                Find sensors
              </button>
              <Trouble text={searchFailure.value} />
            </>
          ) : shaken ? (
            <Shaking key={shaken} segment={shaken} />
          ) : (
            <GuidedMoves />
          )}
        </div>
        <ul class="places editable">
          {segments.value.map((segment) => (
            <Place key={segment} segment={segment} isWanted={wanted.includes(segment)} />
          ))}
        </ul>
        <div class="tools">
          <select
            aria-label="Add a place"
            value=""
            onChange={({ currentTarget: list }) => {
              segments.value = inBodyOrder([...segments.value, list.value]);
              list.value = "";
            }}
          >
            <option value="">Add a place…</option>
            {[...segmentBones.keys()]
              .filter((segment) => !segments.value.includes(segment))
              .map((segment) => (
                <option key={segment} value={segment}>
                  {label(segment)}
                </option>
              ))}
          </select>
          <button type="button" onClick={() => change({ imus: draft.value.imus.filter((imu) => !imu.segment) })}>
            Start over
          </button>
        </div>
      </div>
    </div>
  );
}
