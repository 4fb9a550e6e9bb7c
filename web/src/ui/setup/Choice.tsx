import type { ComponentChildren } from "preact";

interface Props {
  title: string;
  hint: string;
  isOn: boolean;
  onChange: (isOn: boolean) => void;

  /** Its settings, which show while it is on. */
  children?: ComponentChildren;
}

export const Choice = ({ title, hint, isOn, onChange, children }: Props) => (
  <div class={isOn ? "card choice chosen" : "card choice"}>
    <label>
      <input type="checkbox" checked={isOn} onChange={(event) => onChange(event.currentTarget.checked)} />
      <b>
        <bdi>{title}</bdi>
      </b>
      <small>{hint}</small>
    </label>
    {isOn && children}
  </div>
);
