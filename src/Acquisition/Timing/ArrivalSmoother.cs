namespace VipLive.Acquisition;

/// <summary>
/// Stamps the samples of a device that has no clock. They are measured at a steady pace and only ever delayed, so each recent arrival
/// bounds the present sample's time: by that arrival plus the periods since. The tightest bound is the stamp.
/// </summary>
internal sealed class ArrivalSmoother
{
    private const int KeptSamples = 256;
    private const double ShortestFitSeconds = 0.2;
    private const double BoundSeconds = 0.3;
    private const double GapSeconds = 0.25;
    private const int SamplesToProveLoss = 3;

    private readonly List<double> arrivals = [];
    private int boundingCount;
    private int evenlyLateCount;

    /// <summary>Null until enough has arrived.</summary>
    public double? PeriodSeconds { get; private set; }

    public double Map(double arrivalSeconds)
    {
        var waitedSeconds = arrivals.Count > 0 ? arrivalSeconds - arrivals[^1] : 0;
        if (waitedSeconds > GapSeconds)
            arrivals.Clear();
        if (arrivals.Count == KeptSamples)
            arrivals.RemoveAt(0);
        arrivals.Add(arrivalSeconds);
        boundingCount = Math.Min(boundingCount + 1, arrivals.Count);
        if (arrivalSeconds - arrivals[0] >= ShortestFitSeconds)
            PeriodSeconds = FitPeriod();
        if (PeriodSeconds is not { } periodSeconds)
            return arrivalSeconds;

        // Held-up samples come in a bunch. Late ones that keep the pace follow a loss, and what came before it is miscounted.
        var isEvenlyLate = arrivalSeconds - Bound(periodSeconds) > 0.6 * periodSeconds && waitedSeconds > 0.5 * periodSeconds;
        evenlyLateCount = isEvenlyLate ? evenlyLateCount + 1 : 0;
        if (evenlyLateCount >= SamplesToProveLoss)
            boundingCount = Math.Min(boundingCount, SamplesToProveLoss - 1);
        return Bound(periodSeconds);
    }

    private double Bound(double periodSeconds)
    {
        var seconds = arrivals[^1];
        for (var back = 1; back < boundingCount && arrivals[^1] - arrivals[^(back + 1)] < BoundSeconds; back++)
            seconds = Math.Min(seconds, arrivals[^(back + 1)] + back * periodSeconds);
        return seconds;
    }

    /// <summary>The least-squares slope of arrival against count.</summary>
    private double FitPeriod()
    {
        var count = (double)arrivals.Count;
        var moment = 0.0;
        for (var index = 0; index < arrivals.Count; index++)
            moment += (index - (count - 1) / 2) * (arrivals[index] - arrivals[0]);
        return 12 * moment / (count * (count * count - 1));
    }
}
