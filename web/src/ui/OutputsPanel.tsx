import { OutputState, type OutputStatus } from "../../generated/viplive/v1/status_pb";
import { status } from "../state/live";
import { hasRigs } from "../state/rigs";
import { outputName } from "../words";
import { Trouble } from "./parts";

/** Datagrams leave whether or not anybody takes them, so sending alone is not green. */
function stateOf({ state, heard }: OutputStatus): [text: string, tone: string] {
  if (state === OutputState.FAILING) return ["Not received", "warn"];
  if (state !== OutputState.SENDING) return ["Waiting", "unsure"];
  return heard ? ["Received", "good"] : ["Sending", "unsure"];
}

function Output({ output }: { output: OutputStatus }) {
  const { protocol, subjectId, destination, state, heard, message } = output;
  const [text, tone] = stateOf(output);
  const isShared = (status.value?.subjects.length ?? 0) > 1;
  return (
    <li class="card">
      <h3>
        {outputName(protocol)}
        <bdi class="name muted">{isShared ? `${subjectId}, to ${destination}` : destination}</bdi>
        <span class={`badge ${tone}`}>{text}</span>
      </h3>
      {state === OutputState.FAILING ? (
        <Trouble text={message} />
      ) : (
        !heard && <p class="muted">{message || "Whether it arrives cannot be seen from here."}</p>
      )}
    </li>
  );
}

export function OutputsPanel() {
  const outputs = status.value?.outputs;
  if (!outputs || (outputs.length === 0 && !hasRigs.value)) return null;
  return (
    <section class="panel" aria-label="Outputs">
      <h2>Outputs</h2>
      {outputs.length === 0 && <p class="empty">The motion goes to no other program. Edit the rig to add one.</p>}
      <ul class="takes">
        {outputs.map((output, index) => (
          <Output key={index} output={output} />
        ))}
      </ul>
    </section>
  );
}
