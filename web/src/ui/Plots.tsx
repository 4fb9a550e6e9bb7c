import { signal } from "@preact/signals";
import { type JointAngles, LimbAnglesSchema } from "../../generated/viplive/v1/pose_pb";
import { sides } from "../skeleton";
import { angleHistory, poses, status, subjectId, timingHistory } from "../state/live";
import { frameAt, type Playback, playback, playedSubject, positionSeconds } from "../state/playback";
import { label } from "../words";
import { Chart, type ChartContent } from "./Chart";
import { Icon, Swatch } from "./parts";

interface Angle {
  name: string;
  of: (angles?: JointAngles) => number | null;
}

const colors = ["#5cb8ff", "#ff8a73", "#c5dd5b", "#e48cf0", "#ffd45e"];
const [typicalColor, worstColor] = ["#4fd1b5", "#8f9aac"];

const allAngles: Angle[] = [
  ...LimbAnglesSchema.fields.flatMap((field) =>
    sides.map((side): Angle => ({
      name: label(`${side}_${field.name.replace("_degrees", "")}`),
      of: (angles) => angles?.[side]?.[field.localName as "kneeFlexionDegrees"] ?? null,
    })),
  ),
  ...(["Flexion", "Bending", "Rotation"] as const).map((turn): Angle => ({
    name: `Trunk ${turn.toLowerCase()}`,
    of: (angles) => angles?.[`trunk${turn}Degrees`] ?? null,
  })),
];

const chosen = signal(allAngles.filter(({ name }) => name.endsWith("knee flexion")));

const liveAngles = (angles: Angle[], id: string): ChartContent => ({
  data: [angleHistory.ages(), ...angles.map((angle) => angleHistory.entries.map(({ value }) => angle.of(value.get(id))))],
  rangeSeconds: [-angleHistory.keptSeconds, 0],
});

/** The refined curves, if there are any, and then the live ones. */
function playedAngles(played: Playback, angles: Angle[], id: string): () => ChartContent {
  const tracks = [played.refined, played.live].filter((track) => track.size > 0).map((track) => track.get(id) ?? []);
  const times = tracks.find((frames) => frames.length > 0)?.map((frame) => frame.timeSeconds) ?? [];
  const curves = tracks.flatMap((frames) => angles.map((angle) => times.map((time) => angle.of(frameAt(frames, time)?.angles))));
  const data: ChartContent["data"] = [times.map((time) => time - played.startSeconds), ...curves];
  return () => ({ data, rangeSeconds: [0, played.durationSeconds], cursorSeconds: positionSeconds.value });
}

function AnglePlot() {
  const [angles, played] = [chosen.value, playback.value];
  const id = played ? playedSubject(played, subjectId.value) : subjectId.value;
  const solid = angles.map((_, index) => ({ color: colors[index] ?? "" }));
  const isCompared = played !== undefined && played.refined.size > 0 && played.live.size > 0;
  function add({ currentTarget: list }: { currentTarget: HTMLSelectElement }) {
    chosen.value = [...angles, ...allAngles.filter(({ name }) => name === list.value)];
    list.value = "";
  }

  return (
    <section class="plot" aria-label="Joint angles">
      <div class="keys">
        <h2>Joint angles</h2>
        {id !== subjectId.value && <bdi class="name">{id}</bdi>}
        {angles.map((angle, index) => (
          <button
            key={angle.name}
            class="chip"
            aria-label={`Remove ${angle.name}`}
            onClick={() => (chosen.value = angles.toSpliced(index, 1))}
          >
            <Swatch color={colors[index] ?? ""} />
            {angle.name}
            <Icon name="close" />
          </button>
        ))}
        <select class="chip" aria-label="Add an angle" disabled={angles.length === colors.length} onChange={add}>
          <option value="">Add…</option>
          {allAngles
            .filter((angle) => !angles.includes(angle))
            .map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
        </select>
        {isCompared && <small>Solid is refined, dashed is live</small>}
      </div>
      <Chart
        key={JSON.stringify([id, played?.loadedAt, angles.map(({ name }) => name)])}
        description="A plot of the chosen joint angles"
        unit="°"
        curves={isCompared ? [...solid, ...solid.map((curve) => ({ ...curve, isDashed: true }))] : solid}
        watch={() => (played ? positionSeconds.value : poses.value)}
        read={played ? playedAngles(played, angles, id) : () => liveAngles(angles, id)}
      />
    </section>
  );
}

const latencies = (): ChartContent => ({
  data: [
    timingHistory.ages(),
    ...(["medianSeconds", "p99Seconds"] as const).map((figure) =>
      timingHistory.entries.map(({ value }) => 1000 * (value?.latency?.[figure] ?? 0)),
    ),
  ],
  rangeSeconds: [-timingHistory.keptSeconds, 0],
});

function LatencyPlot() {
  const latency = status.value?.pipeline?.latency;
  const milliseconds = (seconds = 0) => `${(1000 * seconds).toFixed(1)} ms`;
  return (
    <section class="plot latency" aria-label="Latency">
      <div class="keys" title="From the instant that a pose shows until it is sent, over the last 10 seconds">
        <h2>Latency</h2>
        <small>
          <Swatch color={typicalColor} />
          {milliseconds(latency?.medianSeconds)}
        </small>
        <small>
          <Swatch color={worstColor} />
          p99 {milliseconds(latency?.p99Seconds)}
        </small>
      </div>
      <Chart
        description="A plot of the median latency and its 99th percentile"
        unit=" ms"
        curves={[{ color: typicalColor }, { color: worstColor }]}
        watch={() => status.value}
        read={latencies}
      />
    </section>
  );
}

export const Plots = () => (
  <div class="plots">
    <AnglePlot />
    {!playback.value && <LatencyPlot />}
  </div>
);
