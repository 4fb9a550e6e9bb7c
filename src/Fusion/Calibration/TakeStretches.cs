using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement.Starting;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Calibration;

/// <summary>Cuts a take into stretches and gives each its first poses.</summary>
internal static class TakeStretches
{
    // How many are started side by side between two reports of progress.
    private const int BatchCount = 16;

    public static void Append(
        Problem problem, Calibrator calibrator, Take take, Evidence evidence, Action<double> report)
    {
        var session = take.Session;
        var span = take.Span();
        var longestSeconds = problem.Options.Refining.StretchSeconds;
        var poseStart = new PoseStart(problem);
        List<ConstantPrior> restarts = [.. poseStart.CameraImus()];
        var poses = new StartingPose?[session.Subjects.Count];
        var resumed = new Resuming?[session.Subjects.Count];
        for (var subject = 0; subject < session.Subjects.Count; subject++)
        {
            if (session.WearsNothing(subject))
            {
                evidence.Starts[subject] = new(span.StartSeconds, DefinesWorld: false);
                continue;
            }

            var pose = poses[subject] = StartingPose.Find(take, subject);
            var held = pose.Times;
            if (session.Calibration.Resumes(subject))
            {
                var resuming = resumed[subject] = new(problem, subject, evidence.Imus, held);
                evidence.Starts[subject] = resuming.Start;
                restarts.AddRange(resuming.Restarts(problem.Layout));
                continue;
            }

            evidence.Starts[subject] = poseStart.Describe(subject, evidence.Imus, pose, Standing.Place(subject));
            restarts.Add(poseStart.Facing(subject, evidence.Imus, held));
            restarts.AddRange(
                HeldPose.Worn(session, subject).SelectMany(imu => poseStart.Sensor(imu, evidence.Imus, held)));
        }

        var constants = new Constants(problem.Layout, span.StartSeconds);
        constants.Apply(restarts);
        foreach (var (subject, pose) in poses.Index())
        {
            // A calibration that is still in force is in the headset's space already.
            if (pose is null || resumed[subject]?.IsInForce == true)
                continue;

            var body = resumed[subject]?.Person(constants) ?? Standing.Person(constants, subject, default);
            restarts.AddRange(TakeHeadsets.Restarts(problem, constants, evidence, subject, pose, body));
        }

        constants.Apply(restarts);
        var isMounted = session.Imus
            .Select((_, imu) => restarts.Exists(restart => restart.Constant == problem.Layout.Imu(imu).Mounting))
            .ToArray();
        var memories = new TakeMemories(problem, evidence);
        var rejoining = new Rejoining(problem);
        var returns = new Queue<(int Imu, ImuSample Sample)>(
            Returns(take, rejoining, isMounted).OrderBy(each => each.Sample.TimeSeconds));
        Func<ChainBody, BodyState> start = body =>
            (body.IsPerson ? resumed[body.Owner]?.Person(constants) : null) ?? Standing.Body(constants, body);
        for (var startSeconds = span.StartSeconds; ;)
        {
            for (;
                returns.TryPeek(out var next) && next.Sample.TimeSeconds < startSeconds + Stretch.StepSeconds;
                returns.Dequeue())
            {
                var wearer = problem.Chains.SelectMany(chain => chain.Imus).First(imu => imu.Index == next.Imu).Body;
                restarts.AddRange(
                    rejoining.Priors(constants, next.Imu, next.Sample, start(wearer), isMounted[next.Imu]));
                isMounted[next.Imu] = true;
            }

            // A stretch ends just before a sensor returns. Stretches are of equal length up to there, so that none is a
            // sliver.
            var limitSeconds = returns.TryPeek(out var upcoming) ? upcoming.Sample.TimeSeconds - 1e-3 : span.EndSeconds;
            List<FrameTimes> times = [];
            for (var isLast = false; !isLast; startSeconds = times[^1].EndSeconds)
            {
                var remainingCount = Math.Max(1, Math.Ceiling((limitSeconds - startSeconds) / longestSeconds));
                times.Add(
                    Stretch.TimesOf(new(startSeconds, startSeconds + (limitSeconds - startSeconds) / remainingCount)));
                isLast = remainingCount == 1;
            }

            foreach (var batch in times.Chunk(BatchCount))
            {
                constants = constants.At(constants.ReferenceSeconds);
                constants.Apply(restarts);
                memories.Extend(batch, constants);
                var last = calibrator.Append(batch, evidence, constants, restarts, start);
                report((last.Times.EndSeconds - span.StartSeconds) / span.DurationSeconds);
                constants = last.Constants;
                restarts = [];
                start = body => last.StateOf(body, last.Times.EndSeconds);
            }

            if (returns.Count == 0)
                return;
            startSeconds = upcoming.Sample.TimeSeconds;
        }
    }

    private static IEnumerable<(int Imu, ImuSample Sample)> Returns(Take take, Rejoining rejoining, bool[] isMounted)
    {
        foreach (var (imu, samples) in take.ImuSamples.Index())
        {
            var heardSeconds = isMounted[imu] ? samples.FirstOrDefault().TimeSeconds : (double?)null;
            foreach (var sample in samples)
            {
                if (rejoining.IsReturn(imu, sample, heardSeconds))
                    yield return (imu, sample);
                heardSeconds = sample.TimeSeconds;
            }
        }
    }
}
