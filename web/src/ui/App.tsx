import { failure } from "../api";
import { isConnected } from "../state/live";
import { AssignDialog } from "./AssignDialog";
import { CalibrateDialog } from "./CalibrateDialog";
import { CameraPanel } from "./CameraPanel";
import { Header, openDialog } from "./Header";
import { Icon, Trouble } from "./parts";
import { Plots } from "./Plots";
import { RecordingsPanel } from "./RecordingsPanel";
import { SensorPanel } from "./SensorPanel";
import { StageView } from "./StageView";

function Dialogs() {
  const close = () => (openDialog.value = undefined);
  if (openDialog.value === "assign") return <AssignDialog onClose={close} />;
  return openDialog.value === "calibrate" ? <CalibrateDialog onClose={close} /> : null;
}

const Failure = () => (
  <div role="alert">
    {failure.value && (
      <div class="toast">
        <Trouble text={failure.value} />
        <button class="quiet" aria-label="Dismiss" onClick={() => (failure.value = "")}>
          <Icon name="close" />
        </button>
      </div>
    )}
  </div>
);

export const App = () => (
  <div class={isConnected.value ? "app" : "app offline"}>
    <Header />
    <SensorPanel />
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
