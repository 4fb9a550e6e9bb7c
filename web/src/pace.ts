import { effect } from "@preact/signals";

/** Without a graphics card, drawing would take the processor away from tracking. */
export const pace = { isSoftware: false };

const softwareIntervalMilliseconds = 200;

/** Calls `draw` in a later animation frame, once however often it is asked, and no more often than the interval allows. */
export function drawer(draw: () => void, intervalMilliseconds = 0): { request: () => void; stop: () => void } {
  let [frame, drawnAt] = [0, -Infinity];
  const run = (now: number) => {
    const isEarly = now - drawnAt < (pace.isSoftware ? softwareIntervalMilliseconds : intervalMilliseconds);
    frame = isEarly ? requestAnimationFrame(run) : 0;
    if (isEarly) return;
    drawnAt = now;
    draw();
  };
  return { request: () => void (frame ||= requestAnimationFrame(run)), stop: () => cancelAnimationFrame(frame) };
}

/** Draws whenever the element is resized or a signal that `read` reads has changed. Returns what stops it. */
export function keepDrawn(element: Element, read: () => unknown, draw: () => void, intervalMilliseconds: number): () => void {
  const { request, stop } = drawer(draw, intervalMilliseconds);
  const resizing = new ResizeObserver(request);
  resizing.observe(element);
  const dispose = effect(() => {
    read();
    request();
  });
  return () => {
    dispose();
    resizing.disconnect();
    stop();
  };
}
