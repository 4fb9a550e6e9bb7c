using VipLive.Body;
using VipLive.Fusion.Calibration;
using VipLive.Fusion.Diagnosis;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Starting;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Refining;

/// <summary>
/// Solves one person's constants over the pose of their static trial and the liveliest seconds of their other trials.
/// These pieces are laid end to end, with gaps, as one take of the worn IMUs. Nothing ties the poses across a gap, so
/// the pieces share only the constants. The work is bounded, however many and long the trials are.
/// </summary>
internal sealed class WearingCalibrator
{
    /// <summary>More would leave each trial too short a piece.</summary>
    public const int MostTrials = 16;

    private const double MotionSeconds = 48;
    private const double LongestPoseSeconds = 4;

    private readonly EstimatorOptions options;
    private readonly Session session;
    private readonly Rotation?[] standing;
    private readonly List<Take> pieces = [];
    private readonly int trialCount;

    /// <param name="staticTrial">One subject's worn IMUs and nothing else. It has passed its checks.</param>
    /// <param name="trialCount">How many trials will be added, at most <see cref="MostTrials"/>.</param>
    /// <exception cref="InputException">The subject never holds still in it.</exception>
    public WearingCalibrator(Take staticTrial, int trialCount, EstimatorOptions options)
    {
        this.options = options;
        this.trialCount = trialCount;
        var held = HeldPose.Find(staticTrial, 0) ?? throw new InputException(
            staticTrial.Session.Location,
            "The subject never holds still for a second in this static trial.",
            "Name another one as static.");
        held = held with { EndSeconds = Math.Min(held.EndSeconds, held.StartSeconds + LongestPoseSeconds) };
        pieces.Add(Cut(staticTrial, held, 0));
        session =
            staticTrial.Session with { Calibration = staticTrial.Session.Calibration with { Held = pieces[0].Span() } };
        standing =
            [.. pieces[0].ImuSamples.Select(samples => (Rotation?)Stillness.Measure(samples).ZUpFromSensor)];
    }

    // The diagnosis looks at snippets on a grid, and none may span a gap.
    private double GridSeconds => options.Diagnosis.SnippetSeconds;

    /// <summary>Keeps a piece of a trial, unless it lacks a sensor or has one that is worn otherwise.</summary>
    public void Add(Take trial)
    {
        if (Carryover.Of(Worn(trial), standing) is not { Misfits: [], Take: var take })
            return;
        var startSeconds = (Math.Ceiling(pieces[^1].Span().EndSeconds / GridSeconds) + 1) * GridSeconds;
        var piece = Cut(take, Liveliest(take), startSeconds);
        if (piece.Span().DurationSeconds >= GridSeconds && piece.ImuSamples.All(samples => samples.Length > 1))
            pieces.Add(piece);
    }

    public Wearing Solve(CancellationToken cancellation)
    {
        var parallel = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        var take = new Take(
            session, [.. session.Imus.Select((_, imu) => pieces.SelectMany(piece => piece.ImuSamples[imu]).ToArray())],
            []);
        var diagnosis = ImuDiagnosis.Of(take, options, parallel);
        take = new NorthDiagnosis(diagnosis.Setup.Apply(take), options.Diagnosis).Mended();
        var problem = new Problem(take.Session, options);
        var calibrator = new Calibrator(problem, options.Refining.StretchSeconds, parallel);
        var evidence = problem.CreateEvidence(take);
        var memories = new TakeMemories(problem, evidence);
        Append(problem, calibrator, evidence, memories);
        for (var round = 0; round < options.Refining.RoundsWithoutCameras; round++)
        {
            TakeGround.Update(problem, calibrator, evidence);
            var moved = calibrator.Improve(calibrator.Stretches, frameIterations: 1);
            if (!(round > 0 && calibrator.FollowSlip()) && moved < options.Refining.SettledShare)
                break;
            if (round % 2 == 0)
                memories.Renew(calibrator.Stretches, parallel);
        }

        // Each trial's headings are tied to the pose's, which are those of the first stretch.
        var constants = calibrator.Stretches[0].Constants;
        WornSensor Describe(ImuSettings imu, int index) => new(
            imu.Segment,
            diagnosis.Setup.Sensors[index],
            standing[index]!.Value,
            new(
                constants.BoneFromSensor(index),
                constants.Vector(problem.Layout.Imu(index).LeverArm),
                Angles.Wrap(constants.HeadingRadians(index, 0))));
        var body = new BodyState(isPerson: true);
        calibrator.Stretches.SampleSubject(0, pieces[0].Span().DurationSeconds / 2, body);
        var slips = calibrator.Slips.Select(slip => new Finding(
            Verdict.Doubtful,
            $"The sensor {session.Imus[slip.Imu].Id} moved on its strap in the trials that share this static trial."));
        return new(
            constants.Proportions(0).Lengths(),
            [.. session.Imus.Select(Describe)],
            body.ToPose(constants.Proportions(0)),
            IsSteady: calibrator.Slips.Count == 0,
            [.. diagnosis.Findings, .. slips, .. calibrator.Failures.Findings()]);
    }

    private static Take Cut(Take take, TimeRange range, double startSeconds)
    {
        var cut = take with { ImuSamples = [.. take.ImuSamples.Select(samples => samples.During(range).ToArray())] };
        var shiftSeconds = startSeconds - cut.Span().StartSeconds;
        ImuSample Shift(ImuSample sample) => sample with { TimeSeconds = sample.TimeSeconds + shiftSeconds };
        return cut with { ImuSamples = [.. cut.ImuSamples.Select(samples => Array.ConvertAll(samples, Shift))] };
    }

    /// <summary>A trial's samples, as if the static trial's session had named them.</summary>
    private Take Worn(Take trial)
    {
        var bySegment = trial.Session.Imus.Zip(trial.ImuSamples)
            .ToDictionary(imu => imu.First.Segment, imu => imu.Second);
        return new(session, [.. session.Imus.Select(imu => bySegment.GetValueOrDefault(imu.Segment, []))], []);
    }

    /// <summary>The trial's share of the seconds, where its sensors turn most.</summary>
    private TimeRange Liveliest(Take take)
    {
        var span = take.Span();
        var first = new TimeRange(0, GridSeconds).Shifted(span.StartSeconds);
        double Turning(int cell) => take.ImuSamples.Sum(samples =>
            samples.During(first.Shifted(cell * GridSeconds)) is { Length: > 1 } during
                ? Stillness.Measure(during).SwayRadians
                : 0);
        var cells =
            Enumerable.Range(0, Math.Max(1, (int)(span.DurationSeconds / GridSeconds))).Select(Turning).ToList();
        var count = Math.Min(cells.Count, (int)(MotionSeconds / trialCount / GridSeconds));
        var best = Enumerable.Range(0, cells.Count - count + 1).MaxBy(cell => cells[cell..(cell + count)].Sum());
        return new TimeRange(best * GridSeconds, (best + count) * GridSeconds).Shifted(span.StartSeconds);
    }

    private void Append(Problem problem, Calibrator calibrator, Evidence evidence, TakeMemories memories)
    {
        var held = pieces[0].Span();
        var start = new PoseStart(problem);
        evidence.Starts[0] = start.Describe(0, evidence.Imus, new(held, IsRough: false), Standing.Place(0));
        List<ConstantPrior> priors =
        [
            start.Facing(0, evidence.Imus, held),
            .. session.Imus.SelectMany((_, imu) => start.Sensor(imu, evidence.Imus, held)),
        ];
        var constants = new Constants(problem.Layout, 0);
        constants.Apply(priors);

        // A free heading is tied to the pose's only roughly, so each piece has its own. Together their priors count as
        // one more opinion of what the pose gave.
        List<ConstantPrior> freeHeadings =
        [
            .. from imu in problem.Session.Imus.Index()
               where imu.Item.Heading == HeadingKind.Free
               from prior in priors
               where prior.Constant == problem.Layout.Imu(imu.Index).Heading
               select prior with { Deviation = prior.Deviation * Math.Sqrt(pieces.Count) },
        ];
        foreach (var (index, piece) in pieces.Index())
        {
            var span = piece.Span();
            var count = (int)Math.Ceiling(span.DurationSeconds / options.Refining.StretchSeconds);
            var first = span with { EndSeconds = span.StartSeconds + span.DurationSeconds / count };
            FrameTimes[] times =
                [.. Enumerable.Range(0, count)
                    .Select(place => Stretch.TimesOf(first.Shifted(place * first.DurationSeconds)))];
            memories.Extend(times, constants);
            calibrator.Append(
                times, evidence, constants, index == 0 ? priors : freeHeadings, body => Standing.Body(constants, body));
        }
    }
}
