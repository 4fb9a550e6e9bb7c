using VipLive.Body;

namespace VipLive.Training.Clips;

/// <summary>Cuts out the moments at which optical capture lost or confused its markers.</summary>
internal static class GlitchScreen
{
    private const int MarginFrames = 3;
    private const int ShortestPieceFrames = 45;
    private const double LargestPelvisJerkMeters = 0.04;

    // A flip that was smoothed by resampling surprises no frame, but no trunk or thigh turns this far in one.
    private const double LargestStepDegrees = 24;

    public static IEnumerable<Clip> CleanPieces(Clip clip)
    {
        var isBad = new bool[clip.Frames.Length];
        for (var frame = 1; frame + 1 < isBad.Length; frame++)
        {
            if (IsGlitch(clip.Frames[frame - 1], clip.Frames[frame], clip.Frames[frame + 1]))
            {
                isBad.AsSpan(Math.Max(frame - MarginFrames, 0)..Math.Min(frame + MarginFrames + 1, isBad.Length))
                    .Fill(true);
            }
        }

        for (var (start, end) = (0, 0); end <= isBad.Length; end++)
        {
            if (end < isBad.Length && !isBad[end])
                continue;
            if (end - start >= ShortestPieceFrames)
                yield return clip with { Frames = clip.Frames[start..end] };
            start = end + 1;
        }
    }

    private static bool IsGlitch(Pose before, Pose now, Pose after)
    {
        if ((before.Positions[0] + after.Positions[0] - now.Positions[0] * 2).Length > LargestPelvisJerkMeters)
            return true;

        foreach (var bone in (ReadOnlySpan<Joint>)[Joint.Pelvis, Joint.LeftHip, Joint.RightHip])
        {
            if (double.RadiansToDegrees(now.WorldFrom(bone).AngleTo(after.WorldFrom(bone))) > LargestStepDegrees)
                return true;
        }

        foreach (var joint in PosePrior.Joints)
        {
            var expected = Rotation.Slerp(before.WorldFrom(joint), now.WorldFrom(joint), 2);
            if (double.RadiansToDegrees(expected.AngleTo(after.WorldFrom(joint))) > LargestSurpriseDegrees(joint))
                return true;
            if (IsImpossible(joint, JointCoordinates.Of(joint, now.ParentFrom(joint)) * (180 / Math.PI)))
                return true;
        }

        return false;
    }

    /// <summary>How far a bone may land from where its speed would have carried it in one frame.</summary>
    private static double LargestSurpriseDegrees(Joint joint) => joint switch
    {
        Joint.LeftWrist or Joint.RightWrist => 60,
        Joint.LeftElbow or Joint.RightElbow or Joint.LeftAnkle or Joint.RightAnkle => 35,
        _ => 20,
    };

    private static bool IsImpossible(Joint joint, Vector3D degrees) => joint switch
    {
        Joint.LeftAnkle or Joint.RightAnkle => degrees.Length > 95,
        Joint.LeftHip or Joint.RightHip => Math.Abs(degrees.Y) > 95,
        Joint.LeftShoulder or Joint.RightShoulder => Math.Abs(degrees.X) > 150,
        Joint.LeftElbow or Joint.RightElbow => Math.Abs(degrees.X) > 135,
        Joint.LeftWrist or Joint.RightWrist => degrees.Length > 130,
        Joint.Neck or Joint.Head => degrees.Length > 85,
        _ => false,
    };
}
