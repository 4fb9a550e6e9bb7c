namespace VipLive.Body;

/// <summary>Distances between joint centres in metres, each optional. The trunk runs from the middle of the hips to the middle of the shoulders.</summary>
internal sealed record MeasuredLengths
{
    public double? Thigh { get; init; }
    public double? Shank { get; init; }
    public double? UpperArm { get; init; }
    public double? Forearm { get; init; }
    public double? HipWidth { get; init; }
    public double? ShoulderWidth { get; init; }
    public double? Trunk { get; init; }
}
