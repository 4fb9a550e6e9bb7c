import { batch, effect, signal } from "@preact/signals";
import { type PlaybackFrame, PlaybackKind } from "../../generated/viplive/v1/refinement_pb";
import { attempt, refiner } from "../api";

/** Each subject's frames, in order of time. */
export type Tracks = Map<string, PlaybackFrame[]>;

export interface Playback {
  name: string;
  /** Tells two loadings of one recording apart, between which it may have been refined again. */
  loadedAt: number;
  live: Tracks;
  refined: Tracks;
  startSeconds: number;
  durationSeconds: number;
}

export const playback = signal<Playback>();
export const loadingName = signal("");
export const compared = signal<"live" | "refined" | "both">("both");
export const isPlaying = signal(false);
export const speed = signal(1);

/** From the start of the recording. */
export const positionSeconds = signal(0);

let loading: AbortController | undefined;

async function load(name: string, stop: AbortSignal): Promise<Playback> {
  const [live, refined]: [Tracks, Tracks] = [new Map(), new Map()];
  let [startSeconds, endSeconds] = [Infinity, -Infinity];
  for await (const chunk of refiner.streamPlayback({ name }, { signal: stop })) {
    const tracks = chunk.kind === PlaybackKind.REFINED ? refined : live;
    tracks.set(chunk.subjectId, (tracks.get(chunk.subjectId) ?? []).concat(chunk.frames));
    startSeconds = Math.min(startSeconds, chunk.frames[0]?.timeSeconds ?? Infinity);
    endSeconds = Math.max(endSeconds, chunk.frames.at(-1)?.timeSeconds ?? -Infinity);
  }
  if (endSeconds <= startSeconds)
    throw new Error("This recording has no poses to play: nobody was calibrated during it.");
  return { name, loadedAt: performance.now(), live, refined, startSeconds, durationSeconds: endSeconds - startSeconds };
}

export function openPlayback(name: string): Promise<void> {
  loading?.abort();
  const { signal: stop } = (loading = new AbortController());
  loadingName.value = name;
  return attempt(async () => {
    try {
      const loaded = await load(name, stop);
      batch(() => {
        playback.value = loaded;
        compared.value = loaded.refined.size === 0 ? "live" : loaded.live.size === 0 ? "refined" : "both";
        positionSeconds.value = 0;
        isPlaying.value = true;
      });
    } catch (error) {
      if (!stop.aborted) throw error;
    } finally {
      if (!stop.aborted) loadingName.value = "";
    }
  });
}

export function closePlayback(): void {
  loading?.abort();
  batch(() => {
    playback.value = undefined;
    loadingName.value = "";
    isPlaying.value = false;
  });
}

/** The subject who was chosen live, or else the first of a recording that does not have them. */
export function playedSubject({ live, refined }: Playback, chosenId: string): string {
  const ids = [...live.keys(), ...refined.keys()];
  return ids.includes(chosenId) ? chosenId : (ids[0] ?? "");
}

/** The frame nearest to a time, unless the track is far from there. */
export function frameAt(frames: PlaybackFrame[], timeSeconds: number): PlaybackFrame | undefined {
  const distance = (index: number) => (frames[index]?.timeSeconds ?? Infinity) - timeSeconds;
  let [low, high] = [0, frames.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (distance(middle) <= 0) low = middle;
    else high = middle;
  }
  const nearest = distance(high) < Math.abs(distance(low)) ? high : low;
  const spacingSeconds = (distance(frames.length - 1) - distance(0)) / frames.length;
  return Math.abs(distance(nearest)) <= Math.max(0.25, spacingSeconds) ? frames[nearest] : undefined;
}

effect(() => {
  const played = playback.value;
  if (!played || !isPlaying.value) return;
  let before: number | undefined;
  let request = requestAnimationFrame(function advance(now) {
    positionSeconds.value =
      (positionSeconds.peek() + (speed.peek() * (now - (before ?? now))) / 1000) % played.durationSeconds;
    before = now;
    request = requestAnimationFrame(advance);
  });
  return () => cancelAnimationFrame(request);
});
