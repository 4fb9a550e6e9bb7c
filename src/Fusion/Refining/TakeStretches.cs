using VipLive.Fusion.Calibration;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement.Starting;
using VipLive.Sessions;

namespace VipLive.Fusion.Refining;

/// <summary>Cuts a take into stretches and gives each its first poses.</summary>
internal static class TakeStretches
{
    public const double LongestSeconds = 6;

    /// <summary>After a silence this long, a sensor may have restarted.</summary>
    public const double RejoinSeconds = 1;

    public static void Append(Calibrator calibrator, Take take, Evidence evidence, Action<double> report)
    {
        var session = take.Session;
        var span = take.Span();
        for (var imu = 0; imu < session.Imus.Count; imu++)
            evidence.Imus[imu] = new(take.ImuSamples[imu]);
        for (var camera = 0; camera < session.Cameras.Count; camera++)
            evidence.Pictures[camera] = take.KeypointFrames[camera];

        List<ConstantPrior> restarts = [.. Standing.CameraImus(session)];
        double? north = null;
        var resumed = new Resuming?[session.Subjects.Count];
        for (var subject = 0; subject < session.Subjects.Count; subject++)
        {
            evidence.Holds[subject] = CameraOnlyStart.NoHold;
            if (session.WearsNothing(subject))
                continue;
            var held = HeldPose.Find(take, subject) ?? new(span.StartSeconds, span.StartSeconds + 1);
            var layout = calibrator.Priors.Layout;
            var resuming = session.Calibration.Resumes(subject) ? new Resuming(session, subject, evidence, held) : null;
            resumed[subject] = resuming;
            evidence.Holds[subject] =
                resuming?.Hold ?? Standing.Hold(session, subject, evidence, held, Standing.Place(subject));
            restarts.AddRange(
                resuming?.Restarts(layout) ?? Standing.Calibrate(layout, subject, evidence, held, ref north));
        }

        var constants = calibrator.Priors.InitialConstants(span.StartSeconds);
        constants.Apply(restarts);
        var isMounted = session.Imus
            .Select((_, imu) => restarts.Exists(restart => restart.Constant == ConstantLayout.Imu(imu).Mounting))
            .ToArray();
        var returns =
            new Queue<(int Imu, ImuSample Sample)>(Returns(take, isMounted).OrderBy(each => each.Sample.TimeSeconds));
        Func<ChainBody, BodyState> start = body =>
            (body.IsPerson ? resumed[body.Owner]?.Person(constants) : null) ?? Standing.Body(constants, body);
        for (var startSeconds = span.StartSeconds; ;)
        {
            for (;
                returns.TryPeek(out var next) && next.Sample.TimeSeconds < startSeconds + Calibrator.StepSeconds;
                returns.Dequeue())
            {
                var wearer = calibrator.Chains.SelectMany(chain => chain.Imus).First(imu => imu.Index == next.Imu).Body;
                restarts.AddRange(
                    Standing.Rejoin(constants, next.Imu, next.Sample, start(wearer), isMounted[next.Imu]));
                isMounted[next.Imu] = true;
            }

            // A stretch ends just before a sensor returns. Stretches are of equal length up to there, so that none is a
            // sliver.
            var limitSeconds = returns.TryPeek(out var upcoming) ? upcoming.Sample.TimeSeconds - 1e-3 : span.EndSeconds;
            var remainingSeconds = limitSeconds - startSeconds;
            var isLastBeforeLimit = remainingSeconds <= LongestSeconds;
            var stretchCount = Math.Max(1, Math.Ceiling(remainingSeconds / LongestSeconds));
            var times = Calibrator.TimesOf(new(startSeconds, startSeconds + remainingSeconds / stretchCount));
            var stretch = calibrator.Append(times, evidence, constants, restarts, start);
            report((times.EndSeconds - span.StartSeconds) / span.DurationSeconds);
            if (isLastBeforeLimit && returns.Count == 0)
                return;
            constants = stretch.Constants;
            restarts = [];
            startSeconds = isLastBeforeLimit ? upcoming.Sample.TimeSeconds : times.EndSeconds;
            start = body => stretch.StateOf(body, times.EndSeconds);
        }
    }

    /// <summary>
    /// The first sample of each worn sensor that missed the calibration pose, and of each free one after a silence.
    /// </summary>
    private static IEnumerable<(int Imu, ImuSample Sample)> Returns(Take take, bool[] isMounted)
    {
        foreach (var (imu, settings) in take.Session.Imus.Index().Where(imu => imu.Item.SubjectIndex is not null))
        {
            var samples = take.ImuSamples[imu];
            for (var index = 0; index < samples.Length; index++)
            {
                var isBack = index == 0
                    ? !isMounted[imu]
                    : settings.Heading == HeadingKind.Free
                        && samples[index].TimeSeconds - samples[index - 1].TimeSeconds > RejoinSeconds;
                if (isBack)
                    yield return (imu, samples[index]);
            }
        }
    }
}
