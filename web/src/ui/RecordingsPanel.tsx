import { timestampDate } from "@bufbuild/protobuf/wkt";
import { useSignal } from "@preact/signals";
import { useRef } from "preact/hooks";
import { RecordingState } from "../../generated/viplive/v1/recording_pb";
import { RefinementState, type RefinementStatus, type ResultFile } from "../../generated/viplive/v1/refinement_pb";
import { downloadAddress, recorder } from "../api";
import { importChosen, upload } from "../state/imports";
import { isAnswering, recording } from "../state/live";
import { closePlayback, loadingName, openPlayback, playback } from "../state/playback";
import {
  cancelRefining,
  changeTakes,
  isRecording,
  isRefining,
  listingFailure,
  refine,
  type Take,
  takes,
  takesFolder,
} from "../state/recordings";
import { clock, percent, size } from "../words";
import { BlanksDialog } from "./BlanksDialog";
import { Icon, IconButton, Trouble } from "./parts";
import { Question, Rename } from "./questions";

const reportName = "report.html";
const verdictTones: Record<string, string> = { Bad: "bad", Doubtful: "warn" };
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
const tablesLast = (first: ResultFile, second: ResultFile) =>
  Number(first.name.endsWith(".csv")) - Number(second.name.endsWith(".csv"));

const Download = ({ address, name, bytes }: { address: string; name: string; bytes: bigint }) => (
  <li>
    <a href={address} download>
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
  const { files = [], messages = [], blanks = [], state } = refinement ?? {};
  const isRefined = files.length > 0;

  // A folder that has just been dropped asks at once.
  const isAsking = useSignal(upload.peek() !== undefined && blanks.some(({ value }) => !value));
  const press = () =>
    isRefining(take) ? cancelRefining(name) : blanks.length > 0 ? (isAsking.value = true) : refine(name);
  return (
    <>
      {refinement && isRefining(take) && <Progress refinement={refinement} />}
      {messages.map((message) =>
        state === RefinementState.FAILED ? (
          <Trouble key={message} text={message} />
        ) : (
          <p key={message} class={verdictTones[message.split(":")[0] ?? ""] ?? "muted"}>
            {message}
          </p>
        ),
      )}
      <div class="actions">
        <button disabled={!isAnswering.value || (take.isImport && !isRefined)} onClick={() => void openPlayback(name)}>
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
          disabled={!isAnswering.value}
          title="Solves the whole take at once, and makes the exports"
          onClick={() => void press()}
        >
          {isRefining(take) ? "Cancel" : isRefined ? "Refine again" : "Refine"}
        </button>
      </div>
      <details>
        <summary>Downloads</summary>
        <ul class="downloads">
          {files.toSorted(tablesLast).map((result) => (
            <Download
              key={result.name}
              address={downloadAddress(name, result.name)}
              name={result.name}
              bytes={result.sizeBytes}
            />
          ))}
          {!take.isImport && <Download address={downloadAddress(name)} name={`${name}.mcap`} bytes={sizeBytes} />}
        </ul>
        {!isRefined && <p class="muted">Refine it to get the exports and the report.</p>}
      </details>
      {isAsking.value && <BlanksDialog name={name} blanks={blanks} onClose={() => (isAsking.value = false)} />}
    </>
  );
}

function Management({ name }: { name: string }) {
  const asked = useSignal<"rename" | "delete">();
  const close = () => (asked.value = undefined);
  const change = (call: Promise<unknown>) =>
    changeTakes(call.then(() => playback.value?.name === name && closePlayback()));
  return (
    <>
      <IconButton icon="rename" label="Rename" onClick={() => (asked.value = "rename")} />
      <IconButton icon="delete" label="Delete" onClick={() => (asked.value = "delete")} />
      {asked.value === "rename" && (
        <Rename name={name} rename={(newName) => change(recorder.renameRecording({ name, newName }))} onClose={close} />
      )}
      {asked.value === "delete" && (
        <Question
          title={`Delete “${name}”?`}
          verb="Delete"
          isDestructive
          act={() => change(recorder.deleteRecording({ name }))}
          onClose={close}
        >
          <p>It is deleted for good, with its results and videos.</p>
        </Question>
      )}
    </>
  );
}

function Entry({ take }: { take: Take }) {
  const { name, modifiedTime, sizeBytes, durationSeconds } = take.file;
  const isRunning = isRecording.value && recording.value?.name === name;
  const facts = [
    durationSeconds !== undefined && clock(Math.round(durationSeconds)),
    modifiedTime && dates.format(timestampDate(modifiedTime)),
    size(sizeBytes),
  ];
  return (
    <li class={playback.value?.name === name ? "card chosen" : "card"}>
      <div class="heading">
        <h3>
          <bdi class="name">{name}</bdi>
          {isRunning && <span class="badge bad">Recording</span>}
          {take.refinement?.state === RefinementState.DONE && <span class="badge unsure">Refined</span>}
        </h3>
        {!isRunning && !isRefining(take) && <Management name={name} />}
      </div>
      <p class="muted">{facts.filter(Boolean).join(" · ")}</p>
      {!isRunning && <Results take={take} />}
    </li>
  );
}

function Import() {
  const picker = useRef<HTMLInputElement>(null);
  function pick({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    void importChosen([...(input.files ?? [])]);
    input.value = "";
  }

  return (
    <>
      <button
        class="quiet"
        title="Or drop one on this page"
        disabled={!isAnswering.value}
        onClick={() => picker.current?.click()}
      >
        <Icon name="folder" />
        Import a folder
      </button>
      <input
        ref={picker}
        type="file"
        aria-label="Folder to import"
        hidden
        onChange={pick}
        {...{ webkitdirectory: true }}
      />
    </>
  );
}

export const RecordingsPanel = () => (
  <section class="panel" aria-label="Recordings">
    <div class="heading">
      <h2>Recordings</h2>
      <Import />
    </div>
    <Trouble text={isAnswering.value ? listingFailure.value : ""} />
    <Trouble
      text={
        recording.value?.state === RecordingState.FAILED ? `The recording ended early. ${recording.value.message}` : ""
      }
    />
    {upload.value && (
      <div class="card">
        <h3>
          <bdi class="name">{upload.value.name}</bdi>
        </h3>
        <progress aria-label="Importing" value={upload.value.share} />
      </div>
    )}
    {takes.value?.length === 0 && !upload.value && (
      <p class="empty">Press Record, or drop a folder of sensor files here. Then refine, play and export it.</p>
    )}
    <ul class="takes">
      {takes.value?.map((take) => (
        <Entry key={take.file.name} take={take} />
      ))}
    </ul>
    {Boolean(takes.value?.length) && (
      <p class="legend path">
        They are in <bdi>{takesFolder.value}</bdi>
      </p>
    )}
  </section>
);
