import { timestampDate } from "@bufbuild/protobuf/wkt";
import { RecordingState } from "../../generated/viplive/v1/recording_pb";
import { RefinementState, type RefinementStatus, type ResultFile } from "../../generated/viplive/v1/refinement_pb";
import { downloadAddress } from "../api";
import { isConnected, recording } from "../state/live";
import { loadingName, openPlayback, playback } from "../state/playback";
import { cancelRefining, isRecording, isRefining, listingFailure, refine, type Take, takes } from "../state/recordings";
import { percent, size } from "../words";
import { Icon, Trouble } from "./parts";

const reportName = "report.html";
const dates = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** By a file's folder, name or extension. */
const fileUses: Record<string, string> = {
  bvh: "Animation",
  glb: "3D, glTF",
  trc: "OpenSim",
  mot: "OpenSim",
  c3d: "Gait labs",
  npz: "NumPy",
  csv: "Poses",
  angles: "Angles",
  events: "Steps",
  "assignments.csv": "Detections",
  html: "Report",
  mcap: "Raw data",
};

const purposeOf = (name: string) => fileUses[name.split("/")[0] ?? ""] ?? fileUses[name.split(".").at(-1) ?? ""];
const tablesLast = (first: ResultFile, second: ResultFile) => Number(first.name.endsWith(".csv")) - Number(second.name.endsWith(".csv"));

const Download = ({ address, name, bytes }: { address: string; name: string; bytes: bigint }) => (
  <li>
    <a href={address} download={name.replaceAll("/", "-")}>
      <Icon name="download" />
      <bdi class="name">{name}</bdi>
      <small>
        {purposeOf(name)} · {size(bytes)}
      </small>
    </a>
  </li>
);

const Progress = ({ refinement: { state, stage, progress } }: { refinement: RefinementStatus }) => (
  <>
    <progress class="wide" aria-label="Refining" value={progress} />
    <p class="muted">{state === RefinementState.QUEUED ? "Waiting for its turn" : `${stage} · ${percent(progress)}`}</p>
  </>
);

function Results({ take }: { take: Take }) {
  const {
    file: { name, sizeBytes },
    refinement,
  } = take;
  const { files = [], messages = [], state } = refinement ?? {};
  const isRefined = files.length > 0;
  return (
    <>
      {refinement && isRefining(take) && <Progress refinement={refinement} />}
      {messages.map((message) =>
        state === RefinementState.FAILED ? (
          <Trouble key={message} text={message} />
        ) : (
          <p key={message} class="muted">
            {message}
          </p>
        ),
      )}
      <div class="actions">
        <button disabled={!isConnected.value} onClick={() => void openPlayback(name)}>
          <Icon name="play" />
          {loadingName.value === name ? "Loading…" : "Play"}
        </button>
        {files.some((result) => result.name === reportName) && (
          <a class="button" href={downloadAddress(name, reportName)} target="_blank">
            Report
          </a>
        )}
        <button
          class={isRefined || isRefining(take) ? "" : "primary"}
          disabled={!isConnected.value}
          title="Solves the whole take at once, and makes the exports"
          onClick={() => void (isRefining(take) ? cancelRefining(name) : refine(name))}
        >
          {isRefining(take) ? "Cancel" : isRefined ? "Refine again" : "Refine"}
        </button>
      </div>
      <details>
        <summary>Downloads</summary>
        <ul class="downloads">
          {files.toSorted(tablesLast).map((result) => (
            <Download key={result.name} address={downloadAddress(name, result.name)} name={result.name} bytes={result.sizeBytes} />
          ))}
          <Download address={downloadAddress(name)} name={`${name}.mcap`} bytes={sizeBytes} />
        </ul>
        {!isRefined && <p class="muted">Refine it to get the exports and the report.</p>}
      </details>
    </>
  );
}

function Entry({ take }: { take: Take }) {
  const { name, modifiedTime, sizeBytes } = take.file;
  const isRunning = isRecording.value && recording.value?.name === name;
  return (
    <li class={playback.value?.name === name ? "card chosen" : "card"}>
      <h3>
        <bdi class="name">{name}</bdi>
        {isRunning ? (
          <span class="badge bad">Recording</span>
        ) : (
          take.refinement?.state === RefinementState.DONE && <span class="badge good">Refined</span>
        )}
      </h3>
      <p class="muted">
        {modifiedTime && dates.format(timestampDate(modifiedTime))} · {size(sizeBytes)}
      </p>
      {!isRunning && <Results take={take} />}
    </li>
  );
}

export const RecordingsPanel = () => (
  <section class="panel" aria-label="Recordings">
    <h2>Recordings</h2>
    <Trouble text={isConnected.value ? listingFailure.value : ""} />
    <Trouble text={recording.value?.state === RecordingState.FAILED ? `The recording ended early. ${recording.value.message}` : ""} />
    {takes.value?.length === 0 && (
      <p class="empty">Nothing recorded yet. Press Record, and the take appears here to refine, play and export.</p>
    )}
    <ul class="takes">
      {takes.value?.map((take) => (
        <Entry key={take.file.name} take={take} />
      ))}
    </ul>
  </section>
);
