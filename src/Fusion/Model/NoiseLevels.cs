using VipLive.Sessions;

namespace VipLive.Fusion.Model;

internal enum ImuNoise
{
    /// <summary>The slow error across the bone.</summary>
    Swing,

    /// <summary>The slow error about the bone.</summary>
    Twist,

    /// <summary>The error of acceleration that there is even at rest.</summary>
    RestingAcceleration,

    /// <summary>The error of acceleration that grows with the reading.</summary>
    MovingAcceleration,
}

internal enum CameraNoise
{
    /// <summary>How far a keypoint strays.</summary>
    Wander,

    /// <summary>How much its error changes from frame to frame.</summary>
    Jitter,
}

/// <summary>
/// How noisy each of a session's sensors has turned out to be, as multiples of the usual deviations. It never changes.
/// </summary>
internal sealed class NoiseLevels
{
    private const int PerImu = (int)ImuNoise.MovingAcceleration + 1;
    private const int PerCamera = (int)CameraNoise.Jitter + 1;

    private readonly Session session;
    private readonly double[] scales;

    /// <summary>Everything as noisy as usual.</summary>
    public NoiseLevels(Session session)
    {
        this.session = session;
        scales = [.. Enumerable.Repeat(1.0, Group(session.Cameras.Count, default(CameraNoise)))];
    }

    public NoiseLevels(Session session, double[] scales)
    {
        this.session = session;
        this.scales = scales;
    }

    /// <summary>A group is the residuals that share one scale.</summary>
    public int GroupCount => scales.Length;

    public double this[int group] => scales[group];

    public static int Group(int imu, ImuNoise noise) => imu * PerImu + (int)noise;

    public int Group(int camera, CameraNoise noise) => session.Imus.Count * PerImu + camera * PerCamera + (int)noise;

    /// <summary>
    /// Whether a group is of errors that the same motion brings again, so that they hardly average out.
    /// </summary>
    public bool IsRepeating(int group) => group < session.Imus.Count * PerImu
        ? group % PerImu >= (int)ImuNoise.RestingAcceleration
        : (group - session.Imus.Count * PerImu) % PerCamera == (int)CameraNoise.Wander;

    public double Of(int imu, ImuNoise noise) => scales[Group(imu, noise)];
}
