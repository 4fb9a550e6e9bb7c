using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>The part of the report that says how far to trust the rest.</summary>
internal sealed class TrustSection(IReadOnlyList<Take> parts, Refinement refinement, IReadOnlyList<SubjectMotion> motions)
{
    private const double NotableShare = 0.05;
    private const double NotableOutOfViewShare = 0.25;
    private const double NotableFitDegrees = 10;

    private readonly Session session = parts[0].Session;

    private readonly SourceStatistics?[] imus =
    [
        .. parts[0].Session.Imus.Select((imu, index) =>
            Measure(parts, take => take.ImuSamples[index].Select(row => row.TimeSeconds), imu.Device)),
    ];

    /// <summary>What is doubtful, each as a sentence.</summary>
    public IEnumerable<string> Concerns()
    {
        foreach (var (subject, motion) in session.Subjects.Zip(motions))
        {
            if (motion.ShareIn(TrackingState.Lost) > 0)
            {
                yield return Invariant(
                    $"Nothing measured {subject.Id} for {motion.ShareIn(TrackingState.Lost):0.0%} of the take, which is left out.");
            }

            if (session.Cameras.Count > 0 && motion.OutOfViewShare > NotableOutOfViewShare)
            {
                yield return Invariant(
                    $"No camera saw {subject.Id} for {motion.OutOfViewShare:0%} of the take. Place and heading drift meanwhile.");
            }
        }

        foreach (var (imu, delivery, found) in session.Imus.Zip(imus, refinement.Calibration.Imus))
        {
            if (delivery?.LossShare > NotableShare)
                yield return Invariant($"The sensor {imu.Id} lost {delivery.LossShare:0%} of its samples.");
            if (Degrees(found?.OrientationFitRadians) is > NotableFitDegrees and var fit)
                yield return Invariant($"The sensor {imu.Id} disagrees with the result by {fit:0}° on average.");
        }
    }

    public void Write(HtmlPage page)
    {
        page.Write($"<section id=trust><h2>How far to trust it</h2>");
        page.Table(["Subject", "All sensors working", "Some silent", "Lost", "Out of view"], session.Subjects.Zip(motions, SubjectRow));
        if (session.Imus.Count > 0)
        {
            page.Write($"""
                <h3>Sensors</h3><p>Fit is how far a sensor’s readings lie from the result. One that stands out is loose, or on another
                segment. A large correction is no fault: it is crookedness or drift that was removed.
                """);
            page.Table(
                ["Sensor", "Worn on", "Rate", "Loss", "Longest gap", "Orientation fit", "Acceleration fit", "Heading corrected",
                    "Mounting corrected"],
                Enumerable.Range(0, session.Imus.Count).Select(ImuRow));
        }

        if (session.Cameras.Count > 0)
        {
            page.Write($"<h3>Cameras</h3><p>Reprojection error is the mean distance in the picture between keypoints and the result.");
            page.Table(["Camera", "Rate", "Loss", "Pictures used", "Delay", "Reprojection error"],
                Enumerable.Range(0, session.Cameras.Count).Select(CameraRow));
        }

        page.Write($"</section>");
    }

    /// <summary>A source that starts late or stops early has lost the rest of the take.</summary>
    private static SourceStatistics? Measure(
        IReadOnlyList<Take> parts, Func<Take, IEnumerable<double>> times, DeviceSettings? device = null)
    {
        if (SourceStatistics.Measure(parts.SelectMany(times).Distinct().Order(), device) is not { } own)
            return null;
        var before = own.Span.StartSeconds - parts[0].Span().StartSeconds;
        var after = parts[^1].Span().EndSeconds - own.Span.EndSeconds;
        var missed = (Math.Max(0, before) + Math.Max(0, after)) * own.RateHz;
        return own with
        {
            LossShare = 1 - own.Count / (own.Count / (1 - own.LossShare) + Math.Floor(missed)),
            LongestGapSeconds = Math.Max(own.LongestGapSeconds, Math.Max(before, after)),
        };
    }

    private static double? Degrees(double? radians) => radians * 180 / Math.PI;

    private static string Mark(bool isNotable) => isNotable ? "notable" : "";

    private FormattableString SubjectRow(SubjectSettings subject, SubjectMotion motion) => $"""
        <th scope=row>{subject.Id}<td>{motion.ShareIn(TrackingState.Tracking):0.0%}<td>{motion.ShareIn(TrackingState.Degraded):0.0%}
        <td>{motion.ShareIn(TrackingState.Lost):0.0%}<td>{(session.Cameras.Count > 0 ? motion.OutOfViewShare : (object)"no camera"):0.0%}
        """;

    private FormattableString ImuRow(int index)
    {
        var imu = session.Imus[index];
        var delivery = imus[index];
        var found = refinement.Calibration.Imus[index];
        var place = imu.SubjectIndex is null ? "camera" : imu.Segment.Name().Replace('_', ' ');
        FormattableString start = $"""
            <th scope=row>{imu.Id}<td>{place}<td>{delivery?.RateHz:0 Hz}
            <td class='{Mark(delivery?.LossShare > NotableShare)}'>{delivery?.LossShare:0.0%}<td>{delivery?.LongestGapSeconds:0.00 s}
            """;
        if (found is null)
            return $"{start}<td colspan=4 class=both>not used";
        return $"""
            {start}<td class='{Mark(Degrees(found.OrientationFitRadians) > NotableFitDegrees)}'>{Degrees(found.OrientationFitRadians):0.0°}
            <td>{found.AccelerationFit:0.0 m/s²}
            <td>{Degrees(found.HeadingCorrectionRadians):0.0°} <small>± {Degrees(found.HeadingUncertaintyRadians):0.0}</small>
            <td>{Degrees(found.MountingCorrectionRadians):0.0°}
            """;
    }

    private FormattableString CameraRow(int index)
    {
        var delivery = Measure(parts, take => take.KeypointFrames[index].Select(row => row.TimeSeconds));
        var found = refinement.Calibration.Cameras[index];
        double used = refinement.Assignments.Where(each => each.CameraIndex == index).DistinctBy(each => each.FrameIndex).Count();
        return $"""
            <th scope=row>{session.Cameras[index].Id}<td>{delivery?.RateHz:0 Hz}<td>{delivery?.LossShare:0.0%}
            <td>{used / delivery?.Count:0%}<td>{1000 * found?.DelaySeconds:0 ms}<td>{found?.ReprojectionPixels:0.0 px}
            """;
    }
}
