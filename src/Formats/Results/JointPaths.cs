using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Where some of one subject's joints are over time. Each frame lists them in the order of <see cref="Joints"/>.</summary>
internal sealed class JointPaths(IReadOnlyList<Joint> joints)
{
    /// <summary>The file that they came from, if any.</summary>
    public SourceLocation Location { get; init; }

    public IReadOnlyList<Joint> Joints => joints;
    public List<double> Times { get; } = [];
    public List<Vector3D[]> Frames { get; } = [];

    public static JointPaths FromPoses(IEnumerable<(double TimeSeconds, Pose Pose)> poses, IReadOnlyList<Joint> joints)
    {
        var paths = new JointPaths(joints);
        foreach (var (time, pose) in poses)
        {
            paths.Times.Add(time);
            paths.Frames.Add([.. joints.Select(pose.Position)]);
        }

        return paths;
    }

    /// <summary>The joints between the two frames around a time, and how far the nearer frame is. The ends are held.</summary>
    public (Vector3D[] Frame, double DistanceSeconds) Interpolate(double timeSeconds)
    {
        var found = Times.BinarySearch(timeSeconds);
        var after = Math.Clamp(found < 0 ? ~found : found, 1, Times.Count - 1);
        var start = Times[after - 1];
        var end = Times[after];
        var fraction = Math.Clamp((timeSeconds - start) / (end - start), 0, 1);
        return (
            [.. Frames[after - 1].Zip(Frames[after], (from, to) => Vector3D.Lerp(from, to, fraction))],
            Math.Min(Math.Abs(timeSeconds - start), Math.Abs(timeSeconds - end)));
    }
}
