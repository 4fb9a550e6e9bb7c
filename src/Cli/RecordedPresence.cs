using System.Collections;
using VipLive.Sessions;

namespace VipLive.Cli;

/// <summary>The solver gives everybody a pose in every frame. In a recording, those from before somebody joined are made up.</summary>
internal static class RecordedPresence
{
    public static Refinement Trim(Refinement refinement, IReadOnlyList<Take> parts)
    {
        int[] skipped = [.. refinement.Poses.Select((poses, subject) => CountBefore(poses, parts, subject))];
        var unjoined = (
            from subject in Enumerable.Range(0, skipped.Length)
            where skipped[subject] > 0
            let untilSeconds = refinement.Poses[subject][skipped[subject] - 1].TimeSeconds
            from camera in parts.SelectMany(part => part.KeypointFrames.Index())
            from frame in camera.Item.TakeWhile(frame => frame.TimeSeconds <= untilSeconds)
            select (subject, Camera: camera.Index, Frame: frame.Index)).ToHashSet();
        return refinement with
        {
            Poses = [.. refinement.Poses.Zip(skipped, (poses, count) => new Tail(poses, count))],
            Assignments =
                [.. refinement.Assignments.Where(each => !unjoined.Contains((each.SubjectIndex, each.CameraIndex, each.FrameIndex)))],
        };
    }

    private static int CountBefore(IReadOnlyList<SubjectPose> poses, IReadOnlyList<Take> parts, int subject)
    {
        var session = parts[0].Session;
        if (HeldPose.Worn(session, subject) is not { Count: > 0 } worn)
            return 0;
        var joinedSeconds = parts.SelectMany(part => worn.SelectMany(imu => part.ImuSamples[imu].Take(1)))
            .Select(sample => sample.TimeSeconds).Append(double.PositiveInfinity).Min();
        return poses.TakeWhile(pose => pose.TimeSeconds < joinedSeconds - 1 / session.RateHz).Count();
    }

    /// <summary>Poses are built on access, so the list is not copied.</summary>
    private sealed class Tail(IReadOnlyList<SubjectPose> poses, int skipped) : IReadOnlyList<SubjectPose>
    {
        public int Count => poses.Count - skipped;

        public SubjectPose this[int index] => poses[skipped + index];

        public IEnumerator<SubjectPose> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
