import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { attempt } from "../api";
import { Dialog, Trouble } from "./parts";

interface Props {
  title: string;
  verb: string;
  isDestructive?: boolean;
  act: () => Promise<unknown>;
  onClose: () => void;
  children: ComponentChildren;
}

/** Asks before it acts, and stays open with the reason if that fails. */
export function Question({ title, verb, isDestructive, act, onClose, children }: Props) {
  const failure = useSignal("");
  function submit(event: Event) {
    event.preventDefault();
    void attempt(() => act().then(onClose), failure);
  }

  return (
    <Dialog title={title} isNarrow onClose={onClose}>
      <form class="stack" onSubmit={submit}>
        {children}
        <Trouble text={failure.value} />
        <footer>
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button class={isDestructive ? "danger" : "primary"}>{verb}</button>
        </footer>
      </form>
    </Dialog>
  );
}

export function Rename({
  name,
  rename,
  onClose,
}: {
  name: string;
  rename: (newName: string) => Promise<unknown>;
  onClose: () => void;
}) {
  const typed = useSignal(name);
  return (
    <Question title={`Rename “${name}”`} verb="Rename" act={() => rename(typed.value.trim())} onClose={onClose}>
      <input
        aria-label="New name"
        required
        maxLength={64}
        value={typed.value}
        onInput={(event) => (typed.value = event.currentTarget.value)}
      />
    </Question>
  );
}
