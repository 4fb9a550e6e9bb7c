using VipLive.Sessions;

namespace VipLive.Formats;

/// <param name="RiseMeters">How far the pelvis rose after take-off.</param>
internal sealed record Leap(TimeRange Flight, double RiseMeters)
{
    /// <summary>As a contact mat reckons it, which takes landing and take-off to be equally high.</summary>
    public double HeightMeters => ImuSample.GravityMetersPerSecondSquared * Flight.DurationSeconds * Flight.DurationSeconds / 8;
}

/// <summary>One subject's steps and jumps, in order of landing.</summary>
internal sealed record GaitEvents(IReadOnlyList<Footfall> Steps, IReadOnlyList<Leap> Jumps)
{
    /// <summary>
    /// The steps that may be averaged: those of the walk and those of the run, the more numerous first.
    /// </summary>
    public IEnumerable<List<Footfall>> Gaits => Steps
        .Where(step => step.Kind == StepKind.Steady)
        .GroupBy(step => step.IsRunning, (_, gait) => gait.ToList())
        .OrderByDescending(gait => gait.Count);
}
