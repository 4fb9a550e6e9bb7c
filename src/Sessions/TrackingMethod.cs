namespace VipLive.Sessions;

/// <summary>Which factors make up the energy. All but the first are published baselines.</summary>
internal enum TrackingMethod
{
    Default,

    /// <summary>Orientations and the pose prior, trusting the calibration pose. Also known as Sparse Orientation Poser.</summary>
    InertialTracker,

    /// <summary>Sparse Inertial Poser: adds accelerations and joint limits.</summary>
    SparseInertialPoser,

    /// <summary>Video Inertial Poser: adds keypoints, and estimates headings and cameras.</summary>
    VideoInertialPoser,

    /// <summary>
    /// Orientations and keypoints without accelerations, with a global search all the time instead of when the fit is lost.
    /// </summary>
    ManifoldSampling,
}

internal static class TrackingMethods
{
    /// <summary>The name on the command line and in recordings.</summary>
    public static string Name(this TrackingMethod method) => method switch
    {
        TrackingMethod.Default => "default",
        TrackingMethod.InertialTracker => "inertial-tracker",
        TrackingMethod.SparseInertialPoser => "sip",
        TrackingMethod.VideoInertialPoser => "vip",
        TrackingMethod.ManifoldSampling => "manifold-sampling",
        _ => throw new ArgumentOutOfRangeException(nameof(method)),
    };

    public static IReadOnlyDictionary<string, TrackingMethod> ByName { get; } = new OrderedDictionary<string, TrackingMethod>(
        Enum.GetValues<TrackingMethod>().ToDictionary(Name), StringComparer.OrdinalIgnoreCase)
    {
        ["sop"] = TrackingMethod.InertialTracker,
    };
}
