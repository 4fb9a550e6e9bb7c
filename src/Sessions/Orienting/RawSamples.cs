namespace VipLive.Sessions;

/// <summary>Gives a file's raw samples their orientations.</summary>
internal static class RawSamples
{
    /// <summary>Changes the samples in place.</summary>
    public static void Orient(ImuSample[] samples, ImuSettings imu, bool isCausal, List<string> notes)
    {
        var filter = new OrientationFilter();
        foreach (ref var sample in samples.AsSpan())
            sample = filter.Orient(sample);
    }
}
