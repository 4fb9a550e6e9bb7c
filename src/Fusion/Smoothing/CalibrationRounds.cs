using VipLive.Fusion.Calibration;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement;
using VipLive.Fusion.Priors.Ground;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>A stretch for calibration to take in. It shares nothing with the tick that is changed later.</summary>
/// <param name="Times">Its frames.</param>
/// <param name="Evidence">What was measured.</param>
/// <param name="Restarts">The constants that start afresh with it.</param>
/// <param name="Starts">By chain and body: where each was at about its start.</param>
/// <param name="Regrows">Whether it is the last stretch again, grown longer.</param>
internal sealed record StretchRequest(
    FrameTimes Times, Evidence Evidence, ConstantPrior[] Restarts, BodyState[][] Starts, bool Regrows);

/// <param name="Failures">The solves that failed for the first time, in a round that still came to a result.</param>
internal sealed record CalibrationUpdate(
    Constants Constants, PlacementState Placement, CalibrationResult Result, SolveFailure[] Failures, Slip[] Slips);

/// <summary>
/// Live self-calibration, away from the tick. Each round takes in the newest seconds and revisits the stretches that
/// have waited longest, so its cost is the same after an hour as after a minute. Older stretches are folded into a
/// prior.
/// </summary>
internal sealed class CalibrationRounds(Problem problem, int threadCount)
{
    private readonly SmoothingOptions options = problem.Options.Smoothing;

    private readonly Calibrator calibrator =
        new(problem, problem.Options.Smoothing.StretchSeconds, new() { MaxDegreeOfParallelism = threadCount });
    private readonly List<Stretch> revisitOrder = [];
    private readonly Checkpoint checkpoint = new();
    private SolveFailure[] lastFailures = [];
    private int stretchesSinceChange;

    /// <summary>
    /// If this throws, the stretches that were kept are dropped, and the next round starts from the last good
    /// constants.
    /// </summary>
    public CalibrationUpdate Run(IReadOnlyList<StretchRequest> requests)
    {
        try
        {
            var update = Improve(requests);
            checkpoint.Keep(update.Constants, calibrator.Stretches);
            return update;
        }
        catch
        {
            checkpoint.RollBack(
                calibrator.Stretches,
                requests.Where(request => !request.Regrows).SelectMany(request => request.Restarts));
            revisitOrder.Clear();
            throw;
        }
    }

    private CalibrationUpdate Improve(IReadOnlyList<StretchRequest> requests)
    {
        var stretches = calibrator.Stretches;
        List<Stretch> fresh = [.. requests.Select(Take)];
        fresh.RemoveAll(stretch => !stretches.Contains(stretch));
        var isYoung = stretchesSinceChange <= options.YoungStretches;
        if (calibrator.Locate(doubtsEarlierFinds: isYoung))
            stretchesSinceChange = 1;

        var unsummarised = stretches.Where(stretch => stretch.Summaries.Contains(null));
        List<Stretch> due = [.. fresh.Union(revisitOrder.Take(options.RevisitedStretches)).Union(unsummarised)];
        due.Sort((a, b) => a.TimeSeconds.CompareTo(b.TimeSeconds));
        calibrator.Associate(due);
        if (calibrator.Improve(due, frameIterations: 3) is null)
            throw new ArithmeticException("The constants could not be solved.");

        if (!isYoung)
            calibrator.FollowSlip();
        revisitOrder.RemoveAll(due.Contains);
        revisitOrder.AddRange(due);

        // What is folded stays for good.
        Checkpoint.RequireFinite(stretches);
        while (stretches.Count > options.KeptStretches)
        {
            revisitOrder.Remove(stretches[0]);
            calibrator.FoldOldest();
        }

        var constants = stretches[^1].Constants.At(stretches[^1].Times.EndSeconds);
        return new(
            constants, calibrator.Placement.Copy(), calibrator.Result(), TakeNewFailures(), [.. calibrator.Slips]);
    }

    /// <summary>A stretch that failed is tried again in every round, which is no news.</summary>
    private SolveFailure[] TakeNewFailures()
    {
        var earlier = lastFailures;
        lastFailures = calibrator.Failures.ToArray();
        return Array.FindAll(
            lastFailures,
            failure => !Array.Exists(
                earlier,
                old => (old.Stage, old.Subject, old.Times.StartSeconds)
                    == (failure.Stage, failure.Subject, failure.Times.StartSeconds)));
    }

    /// <summary>A treadmill is found some seconds late, which the stretches so far have taken for a walk.</summary>
    private void TellOfNewBelts(Stretch last, Evidence newest)
    {
        foreach (var (subject, belt) in newest.Belts.Index())
        {
            if (belt.IsEmpty || !last.Evidence.Belts[subject].IsEmpty)
                continue;
            calibrator.Stretches.Carry(subject, new(), belt, calibrator.Placement.SubjectIsPlaced[subject]);
            var carried = calibrator.Stretches.Where(each => belt.At(each.Times.EndSeconds) != default);
            foreach (var stretch in carried)
            {
                stretch.Evidence.Belts[subject].CopyFrom(belt);
                Array.Clear(stretch.Summaries);
            }

            // A camera that was located from that walk is sought again.
            stretchesSinceChange = 0;
        }
    }

    private Stretch Take(StretchRequest request)
    {
        var stretches = calibrator.Stretches;
        var last = stretches.Count > 0 ? stretches[^1] : null;
        for (var subject = 0; subject < problem.Session.Subjects.Count; subject++)
        {
            request.Evidence.Memories[subject].LookBack();

            // A subject who calibrates again faces wherever the cameras say, and one whom they have moved no longer
            // anchors the world.
            var start = request.Evidence.Starts[subject];
            var earlier = last?.Evidence.Starts[subject];
            if (earlier is not null && start?.TimeSeconds == earlier.TimeSeconds)
                request.Evidence.Starts[subject] = earlier;
            else if (calibrator.Placement.SubjectIsPlaced[subject])
                request.Evidence.Starts[subject] = start?.Unanchored();
        }

        if (last is not null)
            TellOfNewBelts(last, request.Evidence);
        if (last is not null && request.Regrows)
        {
            revisitOrder.Remove(last);
            return calibrator.Regrow(request.Times, request.Evidence);
        }

        stretchesSinceChange = request.Restarts.Length > 0 ? 1 : stretchesSinceChange + 1;
        var follows = last is not null
            && Math.Abs(last.Times.EndSeconds - request.Times.StartSeconds) < Stretch.StepSeconds
            && request.Restarts.Length == 0;
        return calibrator.Append(
            [request.Times],
            request.Evidence,
            last?.Constants ?? checkpoint.Constants ?? new(problem.Layout, request.Times.StartSeconds),
            last is null ? checkpoint.Resume(request.Restarts, request.Regrows) : request.Restarts,
            body => follows
                ? last!.StateOf(body, request.Times.StartSeconds)
                : request.Starts[Chain.IndexOf(body.Owner, problem.Chains.Length)][body.Slot]);
    }
}
