namespace VipLive.Simulation;

/// <summary>Each of a worn IMU's errors, as a multiple of its size on real sensors.</summary>
internal sealed record ImuErrorScales
{
    /// <summary>The slow turning of the sensor against its bone.</summary>
    public double Wander { get; init; } = 1;

    /// <summary>The fast turning, which grows with effort.</summary>
    public double Shake { get; init; } = 1;

    /// <summary>The turning that follows the joint's angles, such as the twist that an upper arm's sensor misses.</summary>
    public double SoftTissue { get; init; } = 1;

    /// <summary>The error of acceleration that is new every few frames.</summary>
    public double AccelerationNoise { get; init; } = 1;

    /// <summary>The error of acceleration that the same motion always brings, and so the same in every stride.</summary>
    public double AccelerationDistortion { get; init; } = 1;

    /// <summary>How far the acceleration lags the orientation. 1 is about a frame at 60 Hz.</summary>
    public double AccelerationLag { get; init; } = 1;

    /// <summary>How far magnetic sensors disagree about north.</summary>
    public double North { get; init; } = 1;

    public ImuErrorScales Times(double factor) => new()
    {
        Wander = Wander * factor,
        Shake = Shake * factor,
        SoftTissue = SoftTissue * factor,
        AccelerationNoise = AccelerationNoise * factor,
        AccelerationDistortion = AccelerationDistortion * factor,
        AccelerationLag = AccelerationLag * factor,
        North = North * factor,
    };
}
