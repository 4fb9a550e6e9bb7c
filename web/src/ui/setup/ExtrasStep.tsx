import { create } from "@bufbuild/protobuf";
import { RigCameraSchema, RigTrackerSchema } from "../../../generated/viplive/v1/rig_pb";
import { change, draft, original } from "../../setup/draft";
import { Choice } from "./Choice";

const headAndHands = ["head", "left_hand", "right_hand"];

const cameraKinds = [
  {
    id: "webcam",
    source: "device",
    title: "This computer's webcam",
    hint: "Put it where it sees you from head to foot.",
  },
  {
    id: "phone",
    source: "browser",
    title: "A phone or a laptop",
    hint: "Nothing to install. You scan a code afterwards.",
  },
];

const headsetKinds = [
  { driver: "steamvr", title: "In SteamVR", hint: "Needs SlimeVR's SteamVR driver, version 5 or later." },
  {
    driver: "vrchat",
    title: "In VRChat, without SteamVR",
    hint: "In VRChat, switch on OSC, and allow head and wrist data.",
  },
];

/** The headset with its controllers. A file's other trackers stay. */
export const wearHeadset = (driver?: string) =>
  change({
    trackers: [
      ...draft.value.trackers.filter(({ segment }) => !headAndHands.includes(segment)),
      ...(driver ? headAndHands.map((segment) => create(RigTrackerSchema, { segment, driver })) : []),
    ],
  });

export function ExtrasStep() {
  const { cameras, trackers } = draft.value;
  const own = original.value?.cameras ?? [];

  // A file's cameras keep their names, and one of a kind that is not offered here can still be switched off.
  const offered = [
    ...own.map((camera) => ({
      ...cameraKinds.find(({ source }) => source === camera.source),
      ...camera,
      hint: `“${camera.id}” in the rig's file.`,
    })),
    ...cameraKinds.filter(({ source }) => !own.some((camera) => camera.source === source)),
  ];
  return (
    <div class="stack">
      <h2>A camera or a headset?</h2>
      <p class="intro">Both are optional. Either one keeps the sensors from drifting, so that you need no resets.</p>
      <h3>Camera</h3>
      <div class="choices">
        {offered.map(({ id, source, title, hint }) => {
          const others = cameras.filter((camera) => camera.id !== id || camera.source !== source);
          const switchTo = (isOn: boolean) =>
            change({ cameras: isOn ? [...others, create(RigCameraSchema, { id, source })] : others });
          return (
            <Choice
              key={id + source}
              title={title ?? id}
              hint={hint}
              isOn={others.length < cameras.length}
              onChange={switchTo}
            />
          );
        })}
      </div>
      <h3>Headset and controllers</h3>
      <div class="choices">
        {headsetKinds.map(({ driver, title, hint }) => (
          <Choice
            key={driver}
            title={title}
            hint={hint}
            isOn={trackers.some((tracker) => tracker.segment === "head" && tracker.driver === driver)}
            onChange={(isOn) => wearHeadset(isOn ? driver : undefined)}
          />
        ))}
      </div>
    </div>
  );
}
