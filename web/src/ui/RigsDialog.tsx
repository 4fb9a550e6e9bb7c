import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { attempt, rigs } from "../api";
import { beginEditing, beginNewRig } from "../setup/draft";
import { chosenRig, listRigs, rigList, withRigs } from "../state/rigs";
import { Dialog, IconButton, Trouble } from "./parts";
import { Question, Rename } from "./questions";

export function RigsDialog({ onClose }: { onClose: () => void }) {
  const [failure, renamed, deleted] = [useSignal(""), useSignal(""), useSignal("")];
  const { names = [], folder } = rigList.value ?? {};
  useEffect(() => void attempt(listRigs, failure), []);
  return (
    <Dialog title="Rigs" isNarrow onClose={onClose}>
      <div class="stack">
        <ul class="rigs">
          {names.map((name) => (
            <li key={name} aria-label={name}>
              <bdi class="name">{name}</bdi>
              {name === chosenRig.value ? (
                <span class="badge unsure">In use</span>
              ) : (
                <button onClick={() => void attempt(() => withRigs(rigs.useRig({ name })), failure)}>Use</button>
              )}
              <button onClick={() => void beginEditing(name, failure)}>Edit</button>
              <IconButton icon="rename" label="Rename" onClick={() => (renamed.value = name)} />
              <IconButton icon="delete" label="Delete" onClick={() => (deleted.value = name)} />
            </li>
          ))}
        </ul>
        <Trouble text={failure.value} />
        <p class="muted path">
          Each is a session file in <bdi>{folder}</bdi>
        </p>
      </div>
      <footer>
        <button onClick={() => void attempt(() => rigs.quit({}).then(onClose), failure)}>Quit VipLive</button>
        <button class="primary" onClick={beginNewRig}>
          New rig
        </button>
      </footer>
      {renamed.value && (
        <Rename
          name={renamed.value}
          rename={(newName) => withRigs(rigs.renameRig({ name: renamed.value, newName }))}
          onClose={() => (renamed.value = "")}
        />
      )}
      {deleted.value && (
        <Question
          title={`Delete “${deleted.value}”?`}
          verb="Delete"
          isDestructive
          act={() => withRigs(rigs.deleteRig({ name: deleted.value }))}
          onClose={() => (deleted.value = "")}
        >
          <p>Its session file is deleted for good. Recordings stay.</p>
        </Question>
      )}
    </Dialog>
  );
}
