import { failure } from "../api";
import { original } from "../setup/draft";
import { openDialog } from "../state/dialogs";
import { importDropped } from "../state/imports";
import { isAnswering } from "../state/live";
import { AssignDialog } from "./AssignDialog";
import { CalibrateDialog } from "./CalibrateDialog";
import { CameraPanel } from "./CameraPanel";
import { Header } from "./Header";
import { OutputsPanel } from "./OutputsPanel";
import { IconButton, Trouble } from "./parts";
import { Plots } from "./Plots";
import { RecordingsPanel } from "./RecordingsPanel";
import { RigsDialog } from "./RigsDialog";
import { SensorPanel } from "./SensorPanel";
import { Setup } from "./setup/Setup";
import { StageView } from "./StageView";

function Dialogs() {
  const close = () => (openDialog.value = undefined);
  if (original.value) return <Setup />;
  switch (openDialog.value) {
    case "assign":
      return <AssignDialog onClose={close} />;
    case "rigs":
      return <RigsDialog onClose={close} />;
    case "calibrate":
    case "heading":
      return <CalibrateDialog isReset={openDialog.value === "heading"} onClose={close} />;
    default:
      return null;
  }
}

const Failure = () => (
  <div role="alert">
    {failure.value && (
      <div class="toast">
        <Trouble text={failure.value} />
        <IconButton icon="close" label="Dismiss" onClick={() => (failure.value = "")} />
      </div>
    )}
  </div>
);

/** What the stage has not taken for an avatar. */
function drop(event: DragEvent) {
  const entries = [...(event.dataTransfer?.items ?? [])].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (event.defaultPrevented || entries.length === 0) return;
  event.preventDefault();
  void importDropped(entries);
}

export const App = () => (
  <div class={isAnswering.value ? "app" : "app offline"} onDragOver={(event) => event.preventDefault()} onDrop={drop}>
    <Header />
    <aside class="left">
      <SensorPanel />
      <OutputsPanel />
    </aside>
    <main>
      <StageView />
      <Plots />
    </main>
    <aside class="right">
      <CameraPanel />
      <RecordingsPanel />
    </aside>
    <Dialogs />
    <Failure />
  </div>
);
