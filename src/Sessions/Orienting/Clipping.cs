using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>
/// Finds a sensor's range, which no file states. A reading that is cut off repeats itself, and is the largest yet.
/// </summary>
/// <param name="smallestRange">No sensor clips below this, so a steady reading there is only steady.</param>
internal struct Clipping(double smallestRange)
{
    // A calibration that mixes the axes makes the cut-off value vary a little, from one time to another.
    private const double RangeTolerance = 0.02;
    private const double RepeatTolerance = 1e-5;

    // The top of a smooth peak may repeat once by chance, or for a few milliseconds.
    private const double FlatSeconds = 0.015;

    // Each reading further into a clipped run is likely to be short by this much more of the range.
    private const double ShortfallPerSecond = 10;

    private Vector3D previous;
    private double largest;
    private double edge = smallestRange;
    private bool isRangeKnown;
    private double flatSeconds;
    private double runSeconds;

    /// <summary>How far the true value may lie beyond this reading, on each axis.</summary>
    public Vector3D Shortfall(Vector3D reading, double stepSeconds)
    {
        var before = previous;
        previous = reading;
        var size = double.MaxNative(Math.Abs(reading.X), double.MaxNative(Math.Abs(reading.Y), Math.Abs(reading.Z)));
        if (size < edge)
        {
            flatSeconds = 0;
            runSeconds = 0;
            return default;
        }

        isRangeKnown &= size <= largest * (1 + RangeTolerance);
        largest = Math.Max(largest, size);
        edge = Math.Max(edge, largest * (1 - RangeTolerance));
        var isFlat = false;
        var beyond = Vector3D.Zero;
        for (var axis = 0; axis < 3; axis++)
        {
            if (Math.Abs(reading[axis]) < edge)
                continue;
            isFlat |= Math.Abs(reading[axis] - before[axis]) <= RepeatTolerance * size;
            beyond += Vector3D.Unit(axis) * reading[axis];
        }

        // A sensor that is read faster than it measures repeats every axis.
        if (reading != before)
            flatSeconds = isFlat ? flatSeconds + Math.Min(stepSeconds, FlatSeconds / 2) : 0;
        isRangeKnown |= flatSeconds >= FlatSeconds;
        runSeconds = isRangeKnown ? runSeconds + stepSeconds : 0;
        return beyond * Math.Min(1, ShortfallPerSecond * runSeconds);
    }
}
