using VipLive.Body;

namespace VipLive.Fusion.Model;

/// <summary>Which constants a method estimates. The others keep their priors' means.</summary>
internal enum SelfCalibration
{
    None,

    /// <summary>The sensors' headings and mountings, and the cameras' poses, delays and focal lengths.</summary>
    Sensors,

    /// <summary>Also drift, lever arms, and everything about the body.</summary>
    Full,
}

/// <summary>The subject, sensor or camera that a block describes.</summary>
/// <param name="Subject">The only subject whose factors touch it. Null if anybody's may.</param>
internal readonly record struct ConstantOwner(string Id, int? Subject);

/// <summary>What is believed of one number before any data.</summary>
/// <param name="RepeatsPerSecond">
/// How often each second this prior counts again. Optimising the frames, instead of integrating over them, drops the
/// determinant that makes flexibility cost something: a keypoint far off its bone can soak up noise with a twist, and a
/// smaller body accelerates less. Those pulls grow with the take, so what holds against them must grow too. </param>
internal readonly record struct Gaussian(double Mean, double Deviation, double RepeatsPerSecond = 0)
{
    public static Gaussian[] Of(Vector3D mean, Vector3D deviation, double repeatsPerSecond = 0) =>
        [.. Enumerable.Range(0, 3).Select(axis => new Gaussian(mean[axis], deviation[axis], repeatsPerSecond))];

    public static Gaussian[] Of(Vector3D mean, double deviation, double repeatsPerSecond = 0) =>
        Of(mean, new Vector3D(deviation, deviation, deviation), repeatsPerSecond);
}

/// <summary>A few slow or constant variables that belong together, such as a sensor's mounting.</summary>
/// <param name="Priors">One for each variable.</param>
internal sealed record ConstantBlock(ConstantOwner Owner, string Name, params Gaussian[] Priors)
{
    public required bool IsEstimated { get; init; }

    /// <summary>How far each variable may move on one linearisation.</summary>
    public required double LargestStep { get; init; }

    /// <summary>
    /// Whether it is a rotation vector, which <see cref="Constants.Rotation"/> then gives as a rotation.
    /// </summary>
    public bool IsRotation { get; init; }

    /// <summary>The place of the variable whose change each second this one is.</summary>
    public int? RateOf { get; init; }

    /// <summary>The variance that each variable gains in a second.</summary>
    public double WanderPerSecond { get; init; }

    /// <summary>
    /// As <see cref="Gaussian.RepeatsPerSecond"/>, but only while nobody is in view: for what a camera observes well
    /// and accelerations alone hardly at all.
    /// </summary>
    public double UnseenRepeatsPerSecond { get; init; }

    /// <summary>Whether calibration works out how well it is known, which takes a little time.</summary>
    public bool ReportsDeviation { get; init; }
}
