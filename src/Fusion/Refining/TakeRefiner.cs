using VipLive.Fusion.Calibration;
using VipLive.Fusion.Diagnosis;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Clocks;
using VipLive.Fusion.Placement.Starting;
using VipLive.Sessions;

namespace VipLive.Fusion.Refining;

/// <param name="Stage">What is being done, in words.</param>
/// <param name="Fraction">How much of the whole refinement is done.</param>
internal readonly record struct RefinementProgress(string Stage, double Fraction);

/// <summary>
/// Solves a whole take: the constants over all of it at a low rate, then every frame at the session's rate.
/// </summary>
internal static class TakeRefiner
{
    public static Refinement Refine(
        Take take, EstimatorOptions options, IProgress<RefinementProgress>? progress, CancellationToken cancellation)
    {
        var parallel = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        take = TakeHeadsets.WithHeights(take);
        var diagnosis = ImuDiagnosis.Of(take, options, parallel);
        var north = new NorthDiagnosis(diagnosis.Setup.Apply(take), options.Diagnosis);
        take = north.Mended();
        var session = take.Session;
        var problem = new Problem(session, options);
        var calibrator = new Calibrator(problem, options.Refining.StretchSeconds, parallel);
        var evidence = problem.CreateEvidence(take);
        TakeStretches.Append(problem, calibrator, take, evidence, fraction =>
            progress?.Report(new("Reading the sensors", 0.1 * fraction)));
        var cameras = problem.UsesCameras
            ? CameraDiagnosis.Of(take, calibrator.Stretches, options.Diagnosis, parallel)
            : null;
        if (cameras is not null)
        {
            take = cameras.Apply(take);
            foreach (var (camera, pictures) in take.KeypointFrames.Index())
                evidence.Keypoints.Pictures[camera] = pictures;
        }

        var clocks = new CameraClocks(take, options.Clocks);
        if (problem.UsesCameras)
            clocks.Synchronize(calibrator.Stretches, evidence);

        // Someone who wears nothing cannot be solved without the cameras.
        var needsCameras = session.Subjects.Where((_, subject) => session.WearsNothing(subject)).Any();
        var roundsBefore = problem.UsesCameras && !needsCameras ? options.Refining.RoundsBeforeCameras : 0;
        var total = problem.UsesCameras
            ? options.Refining.Rounds + roundsBefore
            : options.Refining.RoundsWithoutCameras;
        var memories = new TakeMemories(problem, evidence);
        for (var round = 0; round < total; round++)
        {
            progress?.Report(new("Calibrating", 0.1 + 0.7 * round / total));
            TakeGround.Update(problem, calibrator, evidence);

            // Cameras are sought once the poses are good enough to know them by, and again once they are better.
            var sinceCameras = round - roundsBefore;
            var looks = problem.UsesCameras && sinceCameras is 0 or 2;
            if (looks)
            {
                // Through a pose that has only been searched for, and not yet solved, a still camera can seem to move.
                calibrator.Locate(doubtsEarlierFinds: true);
                calibrator.Associate(calibrator.Stretches, watchesCameras: sinceCameras > 0);
            }

            var moved = calibrator.Improve(calibrator.Stretches, frameIterations: looks ? 3 : 1);
            var hasSlipped = round > 0 && calibrator.FollowSlip();
            var isSettled =
                !hasSlipped && moved < options.Refining.SettledShare && (!problem.UsesCameras || sinceCameras > 2);

            // The constants move most at first, and a memory takes a core to itself.
            if (round % 2 == 0 || round == total - 1 || isSettled)
                memories.Renew(calibrator.Stretches, parallel);
            if (isSettled)
                break;
        }

        calibrator.Associate(calibrator.Stretches);
        var span = take.Span();
        var frameCount = 1 + (int)((span.DurationSeconds + Stamps.RoundingSeconds) * session.RateHz);
        var times = new FrameTimes(span.StartSeconds, 1 / session.RateHz, frameCount);
        var poses = new FinalPass(problem, calibrator, evidence, times)
            .Run(parallel, fraction => progress?.Report(new("Solving every frame", 0.8 + 0.2 * fraction)));
        foreach (var (subject, own) in poses.Index())
            own.StartAt(take.Presence.FromSeconds(subject));

        var result = calibrator.Result();
        Assignment[] assignments =
        [
            .. evidence.Keypoints.Assignments.OrderBy(each => (each.CameraIndex, each.FrameIndex, each.DetectionIndex)),
        ];
        var plausibility = new Plausibility(session, options.Diagnosis);
        var assessment = new Assessment(
        [
            .. diagnosis.Findings,
            .. north.Findings,
            .. cameras?.FindingsGiven(assignments) ?? [],
            .. calibrator.Slips.Select(slip => slip.Describe(session, options.Diagnosis.Repairs, span.StartSeconds)),
            .. calibrator.Failures.Findings(),
            .. CameraFindings.Of(problem, calibrator.Stretches, result, assignments),
            .. session.Subjects.SelectMany((_, subject) => plausibility.OfSensors(result, subject)),
            .. poses.SelectMany(plausibility.OfMotion),
        ]);

        // Feet that slide are evidence, so they are locked only now.
        if (options.Ground.Lock.IsUsed)
            Array.ForEach(poses, own => own.LockFeet(options.Ground.Lock));

        return clocks.Report(
            new(poses, take.Presence.Admit(assignments, take), result, assessment) { Mended = session });
    }
}
