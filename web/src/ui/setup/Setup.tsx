import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { attempt } from "../../api";
import logo from "../../logo.svg";
import { closeSetup, draft, isNew, knownSensors, openSegments, saveRig, typedHeight } from "../../setup/draft";
import { parseHeight } from "../../setup/height";
import { Trouble } from "../parts";
import { ExtrasStep } from "./ExtrasStep";
import { FindStep } from "./FindStep";
import { HeightStep } from "./HeightStep";
import { OutputsStep } from "./OutputsStep";
import { PlacesStep } from "./PlacesStep";

interface Step {
  name: string;
  Page: () => JSX.Element;
  isComplete: () => boolean;
}

// A headset can measure the height, so a file that leaves it to one may stay so.
const hasHeight = () =>
  parseHeight(typedHeight.value) !== undefined || (typedHeight.value === "" && draft.value.trackers.length > 0);

const steps: Step[] = [
  { name: "Sensors", Page: FindStep, isComplete: () => !isNew.value || knownSensors.value.length > 0 },
  {
    name: "Body",
    Page: PlacesStep,
    isComplete: () => openSegments.value.length === 0 && (!isNew.value || draft.value.imus.length > 0),
  },
  { name: "Height", Page: HeightStep, isComplete: hasHeight },
  { name: "Extras", Page: ExtrasStep, isComplete: () => true },
  { name: "Output", Page: OutputsStep, isComplete: () => draft.value.name.trim() !== "" },
];

/** Makes a rig step by step, or changes one in any order. Nothing is stored until it is saved. */
export function Setup() {
  const dialog = useRef<HTMLDialogElement>(null);
  const [index, failure, isSaving] = [useSignal(0), useSignal(""), useSignal(false)];
  const step = steps[index.value];
  const isLast = index.value === steps.length - 1;
  const isReachable = (wanted: number) => !isNew.value || steps.slice(0, wanted).every((each) => each.isComplete());
  const canSave = steps.every((each) => each.isComplete()) && !isSaving.value;
  useEffect(() => dialog.current?.showModal(), []);

  async function save() {
    isSaving.value = true;
    await attempt(saveRig, failure);
    isSaving.value = false;
  }

  function goOn(event: Event) {
    event.preventDefault();
    if (isLast) void save();
    else index.value++;
  }

  return (
    <dialog
      ref={dialog}
      class="setup"
      aria-label="Set-up"
      onClose={closeSetup}
      onCancel={(event) => event.preventDefault()}
    >
      <form onSubmit={goOn}>
        <div class="setup-top">
          <h1>
            <img src={logo} alt="" />
            <bdi class="name">{isNew.value ? "Set up VipLive" : draft.value.name}</bdi>
          </h1>
          <ol aria-label="Steps">
            {steps.map(({ name }, number) => (
              <li key={name}>
                <button
                  type="button"
                  class="quiet"
                  aria-current={number === index.value ? "step" : undefined}
                  disabled={!isReachable(number)}
                  onClick={() => (index.value = number)}
                >
                  <span class="step">{number + 1}</span>
                  {name}
                </button>
              </li>
            ))}
          </ol>
          <button type="button" class="quiet" onClick={closeSetup}>
            Cancel
          </button>
        </div>
        <div class="setup-page">{step && <step.Page />}</div>
        <footer>
          <Trouble text={failure.value} />
          {index.value > 0 && (
            <button type="button" onClick={() => index.value--}>
              Back
            </button>
          )}
          {!isLast && (
            <button class={isNew.value ? "primary" : ""} disabled={!step?.isComplete()}>
              Next
            </button>
          )}
          {(isLast || !isNew.value) && (
            <button
              type={isLast ? "submit" : "button"}
              class="primary"
              disabled={!canSave}
              onClick={isLast ? undefined : save}
            >
              {isNew.value ? "Save and calibrate" : "Save"}
            </button>
          )}
        </footer>
      </form>
    </dialog>
  );
}
