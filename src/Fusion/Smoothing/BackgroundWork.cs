namespace VipLive.Fusion.Smoothing;

/// <summary>Where a tracker runs what is too slow for a tick. The tracker disposes it.</summary>
internal class BackgroundWork : IDisposable
{
    /// <summary>
    /// Has each job count a fixed time after its start, and waits for it if need be. The same input then always
    /// gives the same poses.
    /// </summary>
    public static BackgroundWork Inline { get; } = new();

    /// <summary>Null for <see cref="Inline"/>.</summary>
    public virtual TaskScheduler? Calibration => null;

    /// <summary>Null for <see cref="Inline"/>.</summary>
    public virtual TaskScheduler? Recovery => null;

    /// <summary>Null for <see cref="Inline"/>.</summary>
    public virtual TaskScheduler? Diagnosis => null;

    public virtual void Dispose()
    {
    }
}
