using VipLive.Body;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// One subject's calibrated readings by time, in the Y-up world. Each method says false where it has no data.
/// </summary>
internal interface ISensorHistory
{
    /// <summary>The bone's rotation by its sensor alone, with mounting and heading applied.</summary>
    bool TryGetRotation(Segment segment, double timeSeconds, out Rotation worldFromBone);

    /// <summary>The sensor's mean acceleration over an interval, in m/s² and without gravity.</summary>
    bool TryGetMeanAcceleration(Segment segment, double startSeconds, double endSeconds, out Vector3D acceleration);

    /// <summary>By a headset or controller: the bone's rotation, and its joint's place over a floor at 0.</summary>
    bool TryGetTracked(Segment segment, double timeSeconds, out Rotation worldFromBone, out Vector3D position)
    {
        worldFromBone = default;
        position = default;
        return false;
    }
}

internal enum PredictionMode
{
    /// <summary>Reads nothing later than the instant predicted.</summary>
    Causal,

    /// <summary>Also reads up to <see cref="SensorTaps.FutureSeconds"/> ahead, as far as there is data.</summary>
    Centered,
}
