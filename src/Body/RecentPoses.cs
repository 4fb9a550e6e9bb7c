namespace VipLive.Body;

/// <summary>Tells how one body is moving by comparing each pose with one a moment before it. It uses no later pose.</summary>
/// <param name="spanSeconds">How far back to look, at least. Longer is steadier, and lags by half as much.</param>
internal sealed class RecentPoses(double spanSeconds = 0.05)
{
    // After a longer gap the body may have been calibrated again somewhere else.
    private const double LongestGapSeconds = 0.25;
    private const double RoundingSeconds = 1e-4;

    private readonly List<(double TimeSeconds, Pose Pose)> poses = [];
    private int lastJumpCount;

    public Vector3D PelvisVelocity => Velocity(Joint.Pelvis);

    private double ElapsedSeconds => poses[^1].TimeSeconds - poses[0].TimeSeconds;

    /// <summary>In m/s. Zero for the first pose.</summary>
    public Vector3D Velocity(Joint joint) =>
        poses.Count < 2 ? default : (poses[^1].Pose.Position(joint) - poses[0].Pose.Position(joint)) / ElapsedSeconds;

    /// <param name="jumpCount">No speed is taken across a change of it.</param>
    public void Add(double timeSeconds, Pose pose, int jumpCount = 0)
    {
        if (jumpCount != lastJumpCount
            || (poses.Count > 0 && timeSeconds - poses[^1].TimeSeconds is <= 0 or > LongestGapSeconds))
        {
            poses.Clear();
        }

        lastJumpCount = jumpCount;
        poses.Add((timeSeconds, pose));
        while (poses.Count > 2 && timeSeconds - poses[1].TimeSeconds >= spanSeconds - RoundingSeconds)
            poses.RemoveAt(0);
    }

    /// <summary>The newest pose this much later, if the pelvis and every joint keep their speed.</summary>
    public Pose Predict(double aheadSeconds) => poses.Count < 2 || aheadSeconds == 0
        ? poses[^1].Pose
        : Pose.Interpolate(poses[0].Pose, poses[^1].Pose, 1 + aheadSeconds / ElapsedSeconds);
}
