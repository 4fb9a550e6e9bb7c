import { useSignal, useSignalEffect } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { attempt } from "../api";
import { ghostColor } from "../stage/mannequin";
import { Stage } from "../stage/stage";
import { colorOf, isTracking, wantsGhost } from "../state/live";
import { playback } from "../state/playback";
import { stageContent } from "../state/shown";
import { Guidance, Notice } from "./Guidance";
import { Swatch, Toggle } from "./parts";
import { Comparison, Transport } from "./Transport";

export function StageView() {
  const [canvas, picker] = [useRef<HTMLCanvasElement>(null), useRef<HTMLInputElement>(null)];
  const [stage, follows, hasAvatar, lacksWebGl] = [
    useSignal<Stage>(),
    useSignal(true),
    useSignal(false),
    useSignal(false),
  ];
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
    const file = event.dataTransfer?.files[0];
    if (!file?.name.toLowerCase().endsWith(".vrm")) return;
    event.preventDefault();
    void wear(file);
  }
  function pick({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    void wear(input.files?.[0]);
    input.value = "";
  }

  return (
    <section class="stage" aria-label="Stage" onDrop={drop}>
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
      {lacksWebGl.value && (played || isTracking.value) ? (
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
