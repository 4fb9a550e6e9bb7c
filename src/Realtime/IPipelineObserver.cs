using VipLive.Fusion.Smoothing;
using VipLive.Sessions;

namespace VipLive.Realtime;

/// <summary>
/// Sees all that the tracker is given and gives back, in order, which is enough to replay a session.
/// It is called on the tick's thread, so it must hand its work on and never wait.
/// </summary>
internal interface IPipelineObserver
{
    void OnReading(in Reading reading);

    /// <summary>A request that takes effect in the tick at this time.</summary>
    void OnControl(double timeSeconds, ControlAction action, int subjectIndex);

    void OnTick(double timeSeconds, TickResult result);

    /// <summary>After the last tick, with what was still in the window.</summary>
    void OnFinish(double timeSeconds, TickResult result) => OnTick(timeSeconds, result);
}

internal enum ControlAction
{
    Calibrate,
    ResetHeading,
}
