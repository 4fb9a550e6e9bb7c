using VipLive.Fusion.Calibration;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Priors.Ground;

namespace VipLive.Fusion.Refining;

/// <summary>Finds a take's treadmills and stairs from its stretches as they were last solved.</summary>
internal static class TakeGround
{
    public static void Update(Problem problem, Calibrator calibrator, Evidence evidence)
    {
        FindBelts(problem, calibrator, evidence);
        var options = problem.Options.Ground.Stairs;
        for (var subject = 0; options.AreSought && subject < evidence.Levels.Length; subject++)
        {
            if (problem.Session.HeadsetOf(subject) is not null)
                continue;

            evidence.Levels[subject].Set(double.NegativeInfinity, 0);
            var finder = new StairFinder(options, evidence.Levels[subject]);
            foreach (var tread in calibrator.Stretches.SelectMany(stretch => stretch.Treads[subject]))
                finder.Add(tread);
        }
    }

    private static void FindBelts(Problem problem, Calibrator calibrator, Evidence evidence)
    {
        var options = problem.Options.Ground.Belt;
        for (var subject = 0; options.IsSought && subject < evidence.Belts.Length; subject++)
        {
            var finder = new BeltFinder(options);
            foreach (var stretch in calibrator.Stretches)
            {
                foreach (var tread in stretch.Treads[subject])
                    finder.Add(tread);
            }

            var found = finder.Track();
            var before = evidence.Belts[subject];
            if (found.IsEmpty && before.IsEmpty)
                continue;
            calibrator.Stretches.Carry(subject, before, found, calibrator.Placement.SubjectIsPlaced[subject]);
            before.CopyFrom(found);
        }
    }
}
