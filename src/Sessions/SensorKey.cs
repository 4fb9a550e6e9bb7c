namespace VipLive.Sessions;

/// <summary>The session's lists of sensors. Each kind delivers one type of value.</summary>
internal enum SensorKind
{
    /// <summary>Delivers <see cref="ImuSample"/>.</summary>
    Imu,

    /// <summary>Delivers <see cref="KeypointFrame"/>.</summary>
    Camera,

    /// <summary>Delivers <see cref="TrackerSample"/>.</summary>
    Tracker,
}

/// <param name="Index">Its place in the session's list of that kind.</param>
internal readonly record struct SensorKey(SensorKind Kind, int Index)
{
    /// <summary>Recordings' topics and metrics' labels have this word, so a kind cannot be renamed.</summary>
    public string KindName => Kind.ToString().ToLowerInvariant();

    public static SensorKey Imu(int index) => new(SensorKind.Imu, index);

    public static SensorKey Camera(int index) => new(SensorKind.Camera, index);

    public static SensorKey Tracker(int index) => new(SensorKind.Tracker, index);
}
