import type { PoseFrame } from "../../generated/viplive/v1/pose_pb";
import { type Figure, liveFigure, recordedFigure } from "../skeleton";
import type { StageContent } from "../stage/stage";
import { imuOnlyPoses, poses, status, subjectId } from "./live";
import { compared, frameAt, playback, positionSeconds, type Tracks } from "./playback";

const liveFigures = (frame?: PoseFrame) => new Map(frame?.subjects.map((pose) => [pose.subjectId, liveFigure(pose)]));

function figuresAt(tracks: Tracks, timeSeconds: number): Map<string, Figure> {
  const figures = new Map<string, Figure>();
  for (const [id, frames] of tracks) {
    const pose = frameAt(frames, timeSeconds)?.pose;
    if (pose) figures.set(id, recordedFigure(pose));
  }
  return figures;
}

/** Reads every signal that the stage depends on. The work is left to the function it returns, since not every frame is drawn. */
export function stageContent(): () => StageContent {
  const [played, chosenId] = [playback.value, subjectId.value];
  if (!played) {
    const [solid, ghost, session] = [poses.value, imuOnlyPoses.value, status.value];
    return () => ({
      chosenId,
      figures: liveFigures(solid),
      ghosts: liveFigures(ghost),
      imus: session?.imus ?? [],
      cameras: session?.cameras ?? [],
    });
  }

  const [timeSeconds, mode] = [played.startSeconds + positionSeconds.value, compared.value];
  return () => ({
    chosenId,
    figures: figuresAt(mode === "live" ? played.live : played.refined, timeSeconds),
    ghosts: mode === "both" ? figuresAt(played.live, timeSeconds) : new Map(),
    imus: [],
    cameras: [],
  });
}
