import { useSignal } from "@preact/signals";
import type { Blank } from "../../generated/viplive/v1/refinement_pb";
import { refiner } from "../api";
import { parseHeight } from "../setup/height";
import { segmentBones } from "../skeleton";
import { changeTakes } from "../state/recordings";
import { label } from "../words";
import { Question } from "./questions";

const choices: Record<string, string[]> = {
  segment: [...segmentBones.keys()],
  forward: ["+x", "-x", "+y", "-y", "+z", "-z"],
};

const titles: Record<string, string> = { height_m: "Height", segment: "Worn on", rate_hz: "Rate in Hz" };

function answer(blank: Blank): Blank {
  if (blank.key !== "height_m") return blank;
  const meters = parseHeight(blank.value);
  if (!meters) throw new Error("Give the height as 175 cm, 1.75 m or 5 ft 9.");
  return { ...blank, value: String(meters) };
}

/** Asks for what an imported folder's files could not tell, and refines it. */
export function BlanksDialog({ name, blanks, onClose }: { name: string; blanks: Blank[]; onClose: () => void }) {
  const filled = useSignal(blanks);
  const refine = async () => changeTakes(refiner.startRefinement({ name, answers: filled.value.map(answer) }));
  return (
    <Question title={`What the files of “${name}” do not say`} verb="Refine" act={refine} onClose={onClose}>
      {filled.value.map((blank, index) => {
        const { line, key, ownerId, message, value } = blank;
        const set = (event: { currentTarget: { value: string } }) =>
          (filled.value = filled.value.with(index, { ...blank, value: event.currentTarget.value }));
        return (
          <label key={line} class="field">
            <span>
              {titles[key] ?? key} <bdi class="muted">{ownerId}</bdi>
            </span>
            {choices[key] ? (
              <select required value={value} onChange={set}>
                <option value="">Choose…</option>
                {choices[key].map((word) => (
                  <option key={word} value={word}>
                    {label(word)}
                  </option>
                ))}
              </select>
            ) : (
              <input required value={value} onInput={set} />
            )}
            {key !== "segment" && <small>{key === "height_m" ? "Such as 175 cm, 1.75 m or 5 ft 9" : message}</small>}
          </label>
        );
      })}
    </Question>
  );
}
