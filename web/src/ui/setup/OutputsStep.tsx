import { create } from "@bufbuild/protobuf";
import { type RigOutput, RigOutputSchema } from "../../../generated/viplive/v1/rig_pb";
import { change, draft, isNew } from "../../setup/draft";
import { outputName } from "../../words";
import { Choice } from "./Choice";
import { wearHeadset } from "./ExtrasStep";

const kinds = [
  { protocol: "vmc", usualPort: 39539, hint: "For avatar programs, such as VSeeFace, VNyan and Warudo." },
  { protocol: "steamvr", hint: "Full-body trackers in any SteamVR game. It takes in your headset too." },
  { protocol: "vrchat", usualPort: 9000, hint: "OSC trackers. For a standalone headset, give its address." },
  { protocol: "mvn", usualPort: 9763, hint: "For Xsens's plug-ins in Unreal, Unity and Blender." },
];

function Destination({ output, usualPort }: { output: RigOutput; usualPort: number }) {
  const set = (fields: Partial<RigOutput>) =>
    change({ outputs: draft.value.outputs.map((each) => (each === output ? { ...each, ...fields } : each)) });
  return (
    <div class="destination">
      <label>
        Address
        <input
          placeholder="This computer"
          autocapitalize="off"
          value={output.host}
          onInput={(event) => set({ host: event.currentTarget.value.trim() })}
        />
      </label>
      <label>
        Port
        <input
          type="number"
          min={1}
          max={65535}
          placeholder={String(usualPort)}
          value={output.port || ""}
          onInput={(event) => set({ port: Math.max(0, Math.trunc(event.currentTarget.valueAsNumber) || 0) })}
        />
      </label>
    </div>
  );
}

export function OutputsStep() {
  const { name, outputs, trackers } = draft.value;
  function switchTo(protocol: string, isOn: boolean) {
    const others = outputs.filter((output) => output.protocol !== protocol);
    change({ outputs: isOn ? [...others, create(RigOutputSchema, { protocol })] : others });

    // Without its headset, the trackers would not line up with SteamVR's space.
    if (isOn && protocol === "steamvr" && trackers.length === 0) wearHeadset("steamvr");
  }

  return (
    <div class="stack">
      <h2>Where should the motion go?</h2>
      <p class="intro">Choose any, or none. You can always watch and record it here.</p>
      <div class="choices">
        {kinds.map(({ protocol, usualPort, hint }) => {
          const own = outputs.filter((output) => output.protocol === protocol);
          return (
            <Choice
              key={protocol}
              title={outputName(protocol)}
              hint={hint}
              isOn={own.length > 0}
              onChange={(isOn) => switchTo(protocol, isOn)}
            >
              {usualPort &&
                own.map((output, index) => <Destination key={index} output={output} usualPort={usualPort} />)}
            </Choice>
          );
        })}
      </div>
      {isNew.value && (
        <label class="field">
          Name of this rig
          <input maxLength={64} value={name} onInput={(event) => change({ name: event.currentTarget.value })} />
        </label>
      )}
    </div>
  );
}
