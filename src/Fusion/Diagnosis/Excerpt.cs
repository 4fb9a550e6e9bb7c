using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Starting;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Diagnosis;

/// <summary>
/// As little of one subject's take as tells explanations apart: their IMUs alone, around the calibration pose and a few
/// lively moments. Its size does not grow with the take.
/// </summary>
/// <param name="Take">Has that subject only.</param>
/// <param name="Imus">By its IMUs: their places in the whole session.</param>
internal sealed record Excerpt(
    Take Take, List<int> Imus, StartingPose Pose, FrameTimes[] Snippets, FrameTimes Liveliest)
{
    /// <summary>Null if the subject hardly moves.</summary>
    public static Excerpt? Of(Take take, int subject, StartingPose pose, DiagnosisOptions options)
    {
        var worn = HeldPose.Worn(take.Session, subject);
        var span = take.Span();
        var moments = (
            from index in Enumerable.Range(0, (int)(span.DurationSeconds / options.SnippetSeconds))
            let startSeconds = span.StartSeconds + index * options.SnippetSeconds
            let times = new TimeRange(startSeconds, startSeconds + options.SnippetSeconds)
            where pose.IsRough || times.StartSeconds > pose.Times.EndSeconds
                || times.EndSeconds < pose.Times.StartSeconds
            let speed = Math.Pow(worn.Average(imu => Math.Sqrt(Speed(take.ImuSamples[imu].During(times)))), 2)
            where speed > options.LeastRadiansPerSecond
            orderby speed / (1 + Math.Abs(startSeconds - pose.Times.StartSeconds) / options.NearSeconds) descending
            select times).Take(options.SnippetCount).ToList();
        if (moments.Count < 2)
            return null;

        var marginSeconds = options.LargestOffsetSeconds + SensorTaps.PastSeconds;
        var kept = moments
            .Append(pose.Times)
            .Select(times => new TimeRange(times.StartSeconds - marginSeconds, times.EndSeconds + marginSeconds))
            .ToArray();
        var session = take.Session with
        {
            Subjects = [take.Session.Subjects[subject]],
            Imus = [.. worn.Select(imu => take.Session.Imus[imu] with { SubjectIndex = 0 })],
            Cameras = [],
            Trackers = [],
            Calibration = take.Session.Calibration with { Saved = null },
        };
        var samples =
            worn.ConvertAll(imu => Array.FindAll(take.ImuSamples[imu], sample => IsKept(kept, sample.TimeSeconds)));
        return new(
            new(session, samples, []),
            worn,
            pose,
            [.. moments.OrderBy(times => times.StartSeconds).Select(Stretch.TimesOf)],
            Stretch.TimesOf(moments[0]));
    }

    private static bool IsKept(TimeRange[] kept, double timeSeconds)
    {
        foreach (var range in kept)
        {
            if (range.Contains(timeSeconds))
                return true;
        }

        return false;
    }

    /// <summary>In rad/s, from a few samples far enough apart to pass over shake.</summary>
    private static double Speed(ReadOnlySpan<ImuSample> samples)
    {
        const int Steps = 8;
        var radians = 0.0;
        for (var step = 0; samples.Length > Steps && step < Steps; step++)
        {
            radians += samples[step * (samples.Length - 1) / Steps].ZUpFromSensor.AngleTo(
                samples[(step + 1) * (samples.Length - 1) / Steps].ZUpFromSensor);
        }
        return radians > 0 ? radians / (samples[^1].TimeSeconds - samples[0].TimeSeconds) : 0;
    }
}
