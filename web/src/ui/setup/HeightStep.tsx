import { useEffect, useRef } from "preact/hooks";
import { typedHeight } from "../../setup/draft";
import { describeHeight, parseHeight } from "../../setup/height";
import { Icon } from "../parts";

export function HeightStep() {
  const field = useRef<HTMLInputElement>(null);
  const meters = parseHeight(typedHeight.value);
  useEffect(() => field.current?.focus(), []);
  return (
    <div class="invitation">
      <span class="emblem">
        <Icon name="height" />
      </span>
      <h2>How tall are you?</h2>
      <p>It sets the lengths of your limbs and your steps.</p>
      <input
        ref={field}
        class="large"
        aria-label="Height"
        autocomplete="off"
        value={typedHeight.value}
        onInput={(event) => (typedHeight.value = event.currentTarget.value)}
      />
      <p class={meters ? "" : "muted"} role="status">
        {meters ? describeHeight(meters) : "Such as 175 cm, 1.75 m or 5 ft 9"}
      </p>
    </div>
  );
}
