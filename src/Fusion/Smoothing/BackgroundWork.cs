namespace VipLive.Fusion.Smoothing;

/// <summary>Where a tracker runs what is too slow for a tick. The tracker disposes it.</summary>
internal class BackgroundWork : IDisposable
{
    /// <summary>
    /// Runs each job within the tick that starts it, and lets it count a fixed time later. The same input then always
    /// gives the same poses.
    /// </summary>
    public static BackgroundWork Inline { get; } = new();

    /// <summary>Null to run inline.</summary>
    public virtual TaskScheduler? Calibration => null;

    /// <summary>Null to run inline.</summary>
    public virtual TaskScheduler? Recovery => null;

    /// <summary>Null to run inline.</summary>
    public virtual TaskScheduler? Diagnosis => null;

    public virtual void Dispose()
    {
    }
}
