using VipLive.Fusion.Calibration;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Priors.Ground;

namespace VipLive.Fusion.Refining;

/// <summary>Finds a take's treadmills from its stretches as they were last solved.</summary>
internal static class TakeBelts
{
    public static void Update(Problem problem, Calibrator calibrator, Evidence evidence)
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
