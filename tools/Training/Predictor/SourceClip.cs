using VipLive.Body;
using VipLive.Training.Clips;

namespace VipLive.Training.Predictor;

/// <summary>A clip made ready for cutting training tracks from.</summary>
internal sealed class SourceClip
{
    // A sole point is planted if it strays less than this within three frames either way, which the top of a jump does not,
    // and is this near the floor or, on stairs, the lowest sole point.
    private const int StillFrames = 3;
    private const double StillMeters = 0.0125;
    private const double BearingMeters = 0.05;

    public SourceClip(Clip clip)
    {
        Clip = clip;
        ParentFromBone = Array.ConvertAll(clip.Frames, pose => Skeleton.Joints.Select(pose.ParentFrom).ToArray());
        var heel = clip.Proportions.HeelFromAnkle;
        var ball = clip.Proportions.BallFromAnkle;
        var soles = Array.ConvertAll(clip.Frames, Vector3D[] (pose) =>
        [
            pose.Locate(Joint.LeftAnkle, heel), pose.Locate(Joint.LeftAnkle, ball),
            pose.Locate(Joint.RightAnkle, heel), pose.Locate(Joint.RightAnkle, ball),
        ]);

        bool IsPlanted(int frame, int point)
        {
            var here = soles[frame][point];
            var before = soles[Math.Max(frame - StillFrames, 0)][point];
            var after = soles[Math.Min(frame + StillFrames, soles.Length - 1)][point];
            return (before - here).Length + (after - here).Length < 2 * StillMeters
                && here.Y < Math.Max(soles[frame].Min(sole => sole.Y), 0) + BearingMeters;
        }

        Contacts = [.. soles.Select((points, frame) => points.Select((_, point) => IsPlanted(frame, point)).ToArray())];
    }

    public Clip Clip { get; }
    public int FrameCount => Clip.Frames.Length;

    /// <summary>By frame and joint.</summary>
    public Rotation[][] ParentFromBone { get; }

    /// <summary>By frame: left heel, left ball, right heel, right ball.</summary>
    public bool[][] Contacts { get; }

    /// <summary>Whether neither knee is bent by more than 50 degrees.</summary>
    public bool IsStanding(int frame) =>
        Math.Min(Math.Abs(ParentFromBone[frame][(int)Joint.LeftKnee].W), Math.Abs(ParentFromBone[frame][(int)Joint.RightKnee].W)) > 0.906;
}
