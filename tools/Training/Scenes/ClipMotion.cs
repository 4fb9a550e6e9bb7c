using VipLive.Body;
using VipLive.Simulation;
using VipLive.Training.Clips;

namespace VipLive.Training.Scenes;

/// <summary>
/// A badly held calibration pose, and then clips one after another on the first one's actor. Feet can slide in the blends
/// between them.
/// </summary>
internal sealed class ClipMotion : IMotion
{
    private const double HoldSeconds = 1.5;
    private const double BlendSeconds = 1.5;

    // Beyond its ends a clip coasts to a halt in about this time, so that a blend starts without a jolt.
    private const double CoastSeconds = 0.08;

    private readonly List<Part> parts = [];
    private readonly Anatomy anatomy;

    /// <summary>A clip, scaled to our actor and moved to its place on the stage.</summary>
    private sealed record Part(Clip Clip, double StartSeconds, double Scale, Rotation Turn, Vector3D Shift)
    {
        public double EndSeconds => StartSeconds + Clip.DurationSeconds;

        public Vector3D ToStage(Vector3D point) => Turn * point * Scale + Shift;
    }

    public ClipMotion(IReadOnlyList<Clip> clips, PerformerOptions calibration)
    {
        Proportions = clips[0].Proportions;
        HeldPose = calibration.HeldPose;
        anatomy = Anatomy.Draw(new Noise((ulong)calibration.Seed)["anatomy"], calibration.AnatomyScale);
        var performer = new Performer(calibration with { HeightMeters = Proportions.HeightMeters, AnatomyScale = 0 });
        var bones = performer.PoseAt(0).WorldFromBone;
        var ankle = Pose.FromWorldRotations(Proportions, Vector3D.Zero, bones).Position(Joint.LeftAnkle);
        var held = Pose.FromWorldRotations(Proportions, new(0, Proportions.AnkleHeightMeters - ankle.Y, 0), bones);
        var hold = new Clip("calibration", Proportions, [.. Enumerable.Repeat(held, (int)(HoldSeconds * Clip.RateHz) + 1)]);
        parts.Add(new(hold, 0, 1, Rotation.Identity, Vector3D.Zero));
        foreach (var clip in clips)
            parts.Add(Place(clip.Smoothed(), parts[^1]));
    }

    public Proportions Proportions { get; }
    public CalibrationPose HeldPose { get; }
    public double DurationSeconds => parts[^1].EndSeconds;

    public Pose PoseAt(double timeSeconds) => anatomy.ApplyTo(CapturedPoseAt(timeSeconds), Proportions);

    private Pose CapturedPoseAt(double timeSeconds)
    {
        var index = Math.Max(parts.FindLastIndex(part => part.StartSeconds <= timeSeconds), 0);
        var pose = Sample(parts[index], timeSeconds);
        if (timeSeconds <= parts[index].EndSeconds || index + 1 == parts.Count)
            return pose;

        var next = Sample(parts[index + 1], timeSeconds);
        var blend = Curves.Ease(timeSeconds, parts[index].EndSeconds, parts[index + 1].StartSeconds);

        // Which way round each joint turns is settled once, or it could change halfway through the blend.
        var from = Sample(parts[index], parts[index].EndSeconds);
        var to = Sample(parts[index + 1], parts[index + 1].StartSeconds);
        Rotation Blend(Joint joint) =>
            Rotation.Slerp(from.ParentFrom(joint), to.ParentFrom(joint), blend) * Rotation.Slerp(
                from.ParentFrom(joint).Inverse() * pose.ParentFrom(joint), to.ParentFrom(joint).Inverse() * next.ParentFrom(joint), blend);
        return Pose.FromLocalRotations(
            Proportions, Vector3D.Lerp(pose.Positions[0], next.Positions[0], blend), [.. Skeleton.Joints.Select(Blend)]);
    }

    /// <summary>
    /// Starts the clip near where the last one ended, turned so that it keeps near the middle of the stage without much turning.
    /// </summary>
    private Part Place(Clip clip, Part last)
    {
        var scale = Proportions.HeightMeters / clip.Proportions.HeightMeters;
        var end = last.ToStage(last.Clip.Frames[^1].Positions[0]).Horizontal;
        var start = end * Math.Max(1 - 0.5 / Math.Max(end.Length, 1e-9), 0);
        var yaw = (last.Turn * last.Clip.Frames[^1].WorldFromBone[0]).YawRadians - clip.Frames[0].WorldFromBone[0].YawRadians;
        Part Turned(int degrees)
        {
            var turn = Rotation.AboutY(yaw + double.DegreesToRadians(degrees));
            return new(clip, last.EndSeconds + BlendSeconds, scale, turn, start - turn * clip.Frames[0].Positions[0].Horizontal * scale);
        }

        double Cost(int degrees)
        {
            var part = Turned(degrees);
            return clip.Frames.Average(pose => part.ToStage(pose.Positions[0]).Horizontal.Length) + Math.Abs(degrees) / 250.0;
        }

        return Turned(Enumerable.Range(-16, 33).Select(step => 10 * step).MinBy(Cost));
    }

    private Pose Sample(Part part, double timeSeconds)
    {
        var frames = part.Clip.Frames;
        var seconds = timeSeconds - part.StartSeconds;
        var inside = Math.Clamp(seconds, 0, part.Clip.DurationSeconds);
        var place = (inside + CoastSeconds * Math.Tanh((seconds - inside) / CoastSeconds)) * Clip.RateHz;
        var index = Math.Clamp((int)place, 0, frames.Length - 2);
        var before = frames[index];
        var after = frames[index + 1];
        var fraction = place - index;
        return Pose.FromWorldRotations(
            Proportions,
            part.ToStage(Vector3D.Lerp(before.Positions[0], after.Positions[0], fraction)),
            [.. Skeleton.Joints.Select(joint => part.Turn * Rotation.Slerp(before.WorldFrom(joint), after.WorldFrom(joint), fraction))]);
    }
}
