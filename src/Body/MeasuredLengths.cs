namespace VipLive.Body;

/// <summary>
/// Distances between joint centres in metres, each optional. The trunk runs from the middle of the hips to the middle of the shoulders.
/// </summary>
internal sealed record MeasuredLengths
{
    public double? Thigh { get; init; }
    public double? Shank { get; init; }
    public double? UpperArm { get; init; }
    public double? Forearm { get; init; }
    public double? HipWidth { get; init; }
    public double? ShoulderWidth { get; init; }
    public double? Trunk { get; init; }

    /// <summary>The inverse of <see cref="InOrder"/>. Those past the end are not known.</summary>
    public static MeasuredLengths FromOrder(IReadOnlyList<double?> meters) => new()
    {
        Thigh = meters.ElementAtOrDefault(0),
        Shank = meters.ElementAtOrDefault(1),
        UpperArm = meters.ElementAtOrDefault(2),
        Forearm = meters.ElementAtOrDefault(3),
        HipWidth = meters.ElementAtOrDefault(4),
        ShoulderWidth = meters.ElementAtOrDefault(5),
        Trunk = meters.ElementAtOrDefault(6),
    };

    public double?[] InOrder() => [Thigh, Shank, UpperArm, Forearm, HipWidth, ShoulderWidth, Trunk];
}
