using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Stretches;

/// <summary>Sums of what the solved frames leave unexplained, by the session's IMUs and cameras.</summary>
internal sealed class FitTotals
{
    /// <summary>Measures a window that has been prepared.</summary>
    /// <param name="usesAcceleration">
    /// A method that ignores accelerations leaves them unexplained through no fault of a sensor.
    /// </param>
    public FitTotals(Window window, bool usesAcceleration)
    {
        var chain = window.Chain;
        SquaredRadians = new Total[chain.Session.Imus.Count];
        SquaredAcceleration = new Total[chain.Session.Imus.Count];
        ImagePlaneDistance = new Total[chain.Session.Cameras.Count];
        var frames = window.Frames;
        for (var index = 0; index < frames.Length; index++)
        {
            for (var slot = 0; slot < chain.Imus.Length; slot++)
            {
                var imu = chain.Imus[slot];
                var reading = frames[index].Readings[slot];
                if (reading.IsPresent)
                    SquaredRadians[imu.Index] += new Total(reading.Error.Radians.LengthSquared, 1);
                if (usesAcceleration && reading.AccelerationCoverage > 0.5 && index > 0 && index + 1 < frames.Length)
                {
                    var unexplained = AccelerationFactor.Unexplained(imu, slot, frames.Slice(index - 1, 3));
                    SquaredAcceleration[imu.Index] += new Total(unexplained.LengthSquared, 1);
                }
            }

            for (var slot = 0; slot < chain.Views.Length; slot++)
            {
                var view = frames[index].Views[slot];
                for (var landmark = 0; view.IsPresent && landmark < Landmarks.Count; landmark++)
                {
                    if (view.Points[landmark] is { IsUsable: true } point)
                    {
                        ImagePlaneDistance[chain.Views[slot].Camera] +=
                            new Total(point.ErrorMeters.Length / view.DistanceMeters, 1);
                    }
                }
            }
        }
    }

    public Total[] SquaredRadians { get; }
    public Total[] SquaredAcceleration { get; }
    public Total[] ImagePlaneDistance { get; }

    /// <summary>The mean over many stretches, or null if nothing was measured.</summary>
    public static double? Mean(IEnumerable<FitTotals> totals, Func<FitTotals, Total> select) =>
        totals.Aggregate(default(Total), (sum, each) => sum + select(each)) is { Count: > 0 } total
            ? total.Sum / total.Count
            : null;

    internal readonly record struct Total(double Sum, int Count)
    {
        public static Total operator +(Total a, Total b) => new(a.Sum + b.Sum, a.Count + b.Count);
    }
}
