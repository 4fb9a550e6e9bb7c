using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Starting;
using VipLive.Sessions;

namespace VipLive.Fusion.Diagnosis;

/// <summary>How a take's IMUs are to be read, and what the user is told of that.</summary>
internal sealed record ImuDiagnosis(Setup Setup, IReadOnlyList<Finding> Findings)
{
    public static ImuDiagnosis Of(Take take, EstimatorOptions options, ParallelOptions parallel)
    {
        var setup = Setup.Of(take.Session);
        var isPoseKnown = false;
        List<Finding> findings = [];
        for (var subject = 0; subject < take.Session.Subjects.Count; subject++)
        {
            if (take.Session.WearsNothing(subject) || take.Session.Calibration.Resumes(subject)
                || take.AbsentSubjects.Contains(subject))
            {
                continue;
            }

            // People who are on the move have their arms nearer to hanging than to held out.
            var pose = StartingPose.Find(take, subject);
            if (pose.IsRough && !isPoseKnown)
                setup = setup with { Pose = CalibrationPose.NPose };
            var posed = take with
            {
                Session = take.Session with { Calibration = take.Session.Calibration with { Pose = setup.Pose } },
            };
            if (Excerpt.Of(posed, subject, pose, options.Diagnosis) is not { } excerpt)
            {
                if (Rivals.LacksHeadings(
                    new(setup.Pose, [.. HeldPose.Worn(take.Session, subject).Select(imu => setup.Sensors[imu])])))
                {
                    findings.Add(
                        new(
                            Verdict.Bad,
                            $"{take.Session.Subjects[subject].Id} has moved too little to show which way the sensors "
                                + "face. Walk a few steps, or give each its forward."));
                }
                continue;
            }

            // All subjects hold the same pose, so the first who shows it decides.
            var (declared, found) =
                new SetupSearch(excerpt, options, parallel).Run(mayChangePose: !isPoseKnown && !pose.IsRough);
            var imus = excerpt.Take.Session.Imus;
            var given = Setup.Of(excerpt.Take.Session);
            if (options.Diagnosis.Repairs)
            {
                findings.AddRange(SetupNotes.Of(imus, given, found, isMended: true));
            }
            else
            {
                findings.AddRange(SetupNotes.Of(imus, declared, found, isMended: false));
                found = declared;
            }
            isPoseKnown |= found.Sensors.Any(sensor => sensor.Segment.IsOnArm());
            setup = excerpt.Imus
                .Index()
                .Aggregate(
                    setup with { Pose = found.Pose }, (all, imu) => all.With(imu.Item, _ => found.Sensors[imu.Index]));
        }

        return new(setup, findings);
    }
}
