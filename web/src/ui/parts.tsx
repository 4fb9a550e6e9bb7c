import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { colorOf } from "../state/live";

const outlines = {
  check: "M4 12.5l5 5L20 6.5",
  close: "M6 6l12 12M18 6L6 18",
  delete: "M5 7h14M10 4h4M7 7l1 13h8l1-13",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  folder: "M3 6h6l2 3h10v10H3z",
  height: "M12 4v16M8 8l4-4 4 4M8 16l4 4 4-4",
  more: "M6 9l6 6 6-6",
  pause: "M8 5v14M16 5v14",
  play: "M7 5l12 7-12 7z",
  rename: "M4 20l1-5L16 4l4 4L9 19z",
  signal: "M12 12v.1M8.5 8.5a5 5 0 000 7M15.5 8.5a5 5 0 010 7M5.5 5.5a9 9 0 000 13M18.5 5.5a9 9 0 010 13",
  warning: "M12 4l9 16H3zM12 10v4M12 17v.1",
};

export const Icon = ({ name }: { name: keyof typeof outlines }) => (
  <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
    <path d={outlines[name]} />
  </svg>
);

export const IconButton = ({
  icon,
  label,
  onClick,
}: {
  icon: keyof typeof outlines;
  label: string;
  onClick: () => void;
}) => (
  <button type="button" class="quiet bare" aria-label={label} title={label} onClick={onClick}>
    <Icon name={icon} />
  </button>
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
  <button type="button" aria-pressed={isOn} title={hint} onClick={() => onChange(!isOn)}>
    {children}
  </button>
);

interface DialogProps {
  title: string;
  isNarrow?: boolean;
  onClose: () => void;
  children: ComponentChildren;
}

export function Dialog({ title, isNarrow, onClose, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class={isNarrow ? "narrow" : ""} aria-label={title} onClose={onClose}>
      <h2>{title}</h2>
      {children}
      <button class="quiet dismiss" aria-label="Close" onClick={() => dialog.current?.close()}>
        <Icon name="close" />
      </button>
    </dialog>
  );
}
