using VipLive.Fusion.Smoothing;

namespace VipLive.Realtime;

/// <summary>Runs a live tracker's slow jobs on other threads. Their results count as soon as they are there.</summary>
internal sealed class ThreadedWork : BackgroundWork
{
    private readonly YieldingScheduler calibration = new("VipLive calibration");
    private readonly YieldingScheduler diagnosis = new("VipLive diagnosis");

    public ThreadedWork() => WarmUp.Once();

    public override TaskScheduler Calibration => calibration;

    public override TaskScheduler Recovery => TaskScheduler.Default;

    public override TaskScheduler Diagnosis => diagnosis;

    public override void Dispose()
    {
        diagnosis.Dispose();
        calibration.Dispose();
        base.Dispose();
    }
}
