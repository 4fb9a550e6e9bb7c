import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { colorOf } from "../state/live";

const outlines = {
  check: "M4 12.5l5 5L20 6.5",
  close: "M6 6l12 12M18 6L6 18",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  pause: "M8 5v14M16 5v14",
  play: "M7 5l12 7-12 7z",
  warning: "M12 4l9 16H3zM12 10v4M12 17v.1",
};

export const Icon = ({ name }: { name: keyof typeof outlines }) => (
  <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
    <path d={outlines[name]} />
  </svg>
);

export const Swatch = ({ color }: { color: string }) => <span class="swatch" style={{ background: color }} />;

export const SubjectName = ({ id }: { id: string }) => (
  <>
    <Swatch color={colorOf(id)} />
    <bdi class="name">{id}</bdi>
  </>
);

export const Trouble = ({ text }: { text: string }) =>
  text ? (
    <p class="trouble">
      <Icon name="warning" />
      <span>{text}</span>
    </p>
  ) : null;

export const Toggle = ({
  isOn,
  onChange,
  hint,
  children,
}: {
  isOn: boolean;
  onChange: (isOn: boolean) => void;
  hint?: string;
  children: ComponentChildren;
}) => (
  <button aria-pressed={isOn} title={hint} onClick={() => onChange(!isOn)}>
    {children}
  </button>
);

export function Dialog({ title, onClose, children }: { title: string; onClose: () => void; children: ComponentChildren }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <h2>{title}</h2>
      {children}
      <button class="quiet dismiss" aria-label="Close" onClick={() => dialog.current?.close()}>
        <Icon name="close" />
      </button>
    </dialog>
  );
}
