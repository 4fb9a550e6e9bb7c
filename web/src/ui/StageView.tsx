import { useSignal, useSignalEffect } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { attempt, studio } from "../api";
import { ghostColor } from "../stage/mannequin";
import { Stage } from "../stage/stage";
import { colorOf, connection, isTracking, setup, status, wantsGhost } from "../state/live";
import { playback } from "../state/playback";
import { stageContent } from "../state/shown";
import { isStreaming } from "../words";
import { openDialog } from "./Header";
import { Swatch, Toggle } from "./parts";
import { Comparison, Transport } from "./Transport";

const Notice = ({ title, children }: { title: string; children: ComponentChildren }) => (
  <div class="notice">
    <h2>{title}</h2>
    {children}
  </div>
);

/** What stands between the user and a moving figure, and the next thing to do about it. */
function Guidance() {
  switch (connection.value) {
    case "connecting":
      return (
        <Notice title="Connecting">
          <p>Looking for VipLive at {location.host}.</p>
        </Notice>
      );
    case "disconnected":
      return (
        <Notice title="VipLive is not answering">
          <p>It may have stopped. The studio reconnects by itself as soon as it is back.</p>
        </Notice>
      );
    case "refused":
      return (
        <Notice title="The token has changed">
          <p>Open the address that viplive printed when it started.</p>
          <a class="button primary" href="/">
            Enter the token
          </a>
        </Notice>
      );
  }

  if (setup.value?.needsRestart) {
    const restart = (
      <button class="primary" onClick={() => void attempt(() => studio.restart({}))}>
        Restart tracking
      </button>
    );
    return (
      <Notice title="Sensors have new places">
        <p>They are saved, and tracking uses them after a restart.</p>
        {restart}
      </Notice>
    );
  }

  if (isTracking.value) return null;
  const worn = status.value?.imus.filter((imu) => imu.subjectId) ?? [];
  if (worn.length === 0)
    return (
      <Notice title="Nobody in view">
        <p>Step in front of the cameras.</p>
      </Notice>
    );
  if (!worn.some((imu) => isStreaming(imu.source)))
    return (
      <Notice title="Waiting for sensors">
        <p>Switch them on. The list of sensors says what each is waiting for.</p>
      </Notice>
    );
  return (
    <Notice title="Ready to set up">
      <p>Give each sensor its place and strap it on. Then hold the calibration pose.</p>
      <div class="actions">
        <button onClick={() => (openDialog.value = "assign")}>Assign sensors</button>
        <button class="primary" onClick={() => (openDialog.value = "calibrate")}>
          Calibrate
        </button>
      </div>
    </Notice>
  );
}

export function StageView() {
  const [canvas, picker] = [useRef<HTMLCanvasElement>(null), useRef<HTMLInputElement>(null)];
  const [stage, follows, hasAvatar, lacksWebGl] = [useSignal<Stage>(), useSignal(true), useSignal(false), useSignal(false)];
  const played = playback.value;

  useEffect(() => {
    const context = canvas.current?.getContext("webgl2", { antialias: true, alpha: false });
    if (canvas.current && context) stage.value = new Stage(canvas.current, context, colorOf);
    else lacksWebGl.value = true;
  }, []);
  useSignalEffect(() => stage.value?.show(stageContent(), follows.value));

  const wear = (file?: File) =>
    attempt(async () => {
      stage.value?.wear(file && (await (await import("../stage/avatar")).Avatar.load(file)));
      hasAvatar.value = file !== undefined;
    });
  function drop(event: DragEvent) {
    event.preventDefault();
    if (event.dataTransfer?.files[0]) void wear(event.dataTransfer.files[0]);
  }
  function pick({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    void wear(input.files?.[0]);
    input.value = "";
  }

  return (
    <section class="stage" aria-label="Stage" onDragOver={(event) => event.preventDefault()} onDrop={drop}>
      <canvas ref={canvas} tabIndex={0} role="img" aria-label="3D stage" />
      <div class="overlay">
        <div class="tools">
          {played ? (
            <>
              <bdi class="name title">{played.name}</bdi>
              <Comparison played={played} />
            </>
          ) : (
            <Toggle
              isOn={wantsGhost.value}
              onChange={(isOn) => (wantsGhost.value = isOn)}
              hint="Shows where the sensors alone would put the body"
            >
              <Swatch color={ghostColor} />
              IMU-only ghost
            </Toggle>
          )}
        </div>
        <div class="tools">
          <Toggle isOn={follows.value} onChange={(isOn) => (follows.value = isOn)}>
            Follow
          </Toggle>
          <button onClick={() => stage.value?.resetView()}>Reset view</button>
          <button
            title="Choose a VRM file, or drop one on the stage"
            onClick={() => (hasAvatar.value ? void wear() : picker.current?.click())}
          >
            {hasAvatar.value ? "Remove avatar" : "Avatar…"}
          </button>
          <input ref={picker} type="file" accept=".vrm" hidden onChange={pick} />
        </div>
      </div>
      {lacksWebGl.value ? (
        <Notice title="No 3D in this browser">
          <p>The stage needs WebGL 2. Everything else works without it.</p>
        </Notice>
      ) : (
        !played && <Guidance />
      )}
      {played && <Transport played={played} />}
    </section>
  );
}
