using System.Collections.Concurrent;
using VipLive.Body;
using VipLive.Fusion.Calibration;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;

namespace VipLive.Fusion.Refining;

/// <summary>
/// Solves every frame of a take with the constants fixed. Overlapping parts are solved side by side, and then blended
/// into one path. The parts do not depend on the number of cores, so neither does the result.
/// </summary>
internal sealed class FinalPass(Problem problem, Calibrator calibrator, Evidence evidence, FrameTimes times)
{
    private readonly RefiningOptions options = problem.Options.Refining;

    // A hand-held camera's path is known only through the people whom it sees, and forgets a part's end more slowly.
    private double OverlapSeconds =>
        options.OverlapSeconds * (problem.Chains[0].Bodies.Any(body => !body.IsPerson) ? 3 : 1);

    /// <summary>By subject.</summary>
    public RefinedPoses[] Run(ParallelOptions parallel, Action<double> report)
    {
        var constants = calibrator.Stretches[^1].Constants;
        RefinedPoses[] poses =
        [
            .. problem.Session.Subjects.Select(
                (_, subject) => new RefinedPoses(subject, times, constants.Proportions(subject))),
        ];
        var drifts = Array.ConvertAll(problem.Chains, chain =>
            Array.ConvertAll(chain.Bodies, body => new DriftCorrection(calibrator.Stretches, body, evidence)));
        var seams = Seams();
        var overlap = (int)(OverlapSeconds / times.StepSeconds);
        var parts = problem.Chains.SelectMany(
            _ => seams.Zip(seams.Skip(1)), (chain, ends) => (Chain: chain, Start: ends.First, End: ends.Second));

        // A few at a time, so that only those are held in memory beside the result.
        var doneCount = 0L;
        var gate = new Lock();
        void Report(int frameCount)
        {
            lock (gate)
            {
                report(
                    Math.Min(
                        1,
                        (double)(doneCount += frameCount)
                            / (problem.Chains.Length * (times.Count + 2.0 * overlap * (seams.Length - 2)))));
            }
        }

        var idle = Array.ConvertAll(problem.Chains, _ => new ConcurrentBag<PartSolver>());
        foreach (var batch in parts.Chunk(4 * parallel.MaxDegreeOfParallelism))
        {
            var solved = new SolvedPart[batch.Length];
            Parallel.ForEach(
                Partitioner.Create([.. Enumerable.Range(0, batch.Length)], loadBalance: true), parallel, index =>
                {
                    var (chain, start, end) = batch[index];
                    var solver = idle[chain.Index].TryTake(out var spare)
                    ? spare
                    : new(problem, chain, calibrator, evidence, drifts[chain.Index], times);
                    solved[index] = solver.Solve(
                    Math.Max(0, start - overlap),
                        Math.Min(times.Count, end + overlap),
                        Report,
                        parallel.CancellationToken);
                    idle[chain.Index].Add(solver);
                });
            foreach (var ((chain, start, _), part) in batch.Zip(solved))
                Join(chain, part, start, start == 0 ? 0 : overlap / 2, drifts[chain.Index], poses);
        }

        return poses;
    }

    /// <summary>Takes over from the part before, across a seam.</summary>
    private static void Join(
        Chain chain, SolvedPart part, int seam, int blendReach, DriftCorrection[] drifts, RefinedPoses[] poses)
    {
        Vector3D Mismatch(ChainBody person) =>
            (poses[person.Owner].PositionAt(seam) - part.Poses[person.Slot].PositionAt(seam
                - part.FirstFrame)).Horizontal;

        // Where nothing fixes the position, each part has its own idea of it. People whom one camera ties move
        // together.
        var shifts = Array.ConvertAll(
            chain.People, person => seam == 0 || drifts[person.Slot].IsEverSeen ? default : Mismatch(chain.People[0]));
        foreach (var person in chain.People)
        {
            var own = part.Poses[person.Slot];
            for (var frame = seam - blendReach; frame < part.FirstFrame + own.Count; frame++)
            {
                var fraction = Math.Min(1, (frame - seam + blendReach + 1) / (2.0 * blendReach + 1));
                var share = fraction * fraction * (3 - 2 * fraction);
                poses[person.Owner].Blend(frame, own, frame - part.FirstFrame, shifts[person.Slot], share);
            }
        }
    }

    /// <summary>
    /// The frames at which parts begin, and the end. Their number is even where it can be, as that of cores is.
    /// </summary>
    private int[] Seams()
    {
        var durationSeconds = times.Count * times.StepSeconds;
        var count = durationSeconds < 6 * OverlapSeconds
            ? 1
            : 2 * (int)Math.Ceiling(durationSeconds / (2 * options.PartSeconds));
        return [.. Enumerable.Range(0, count + 1).Select(part => (int)((long)times.Count * part / count))];
    }
}
