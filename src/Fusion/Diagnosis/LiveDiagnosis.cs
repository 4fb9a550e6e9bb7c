using VipLive.Fusion.Calibration;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Diagnosis;

/// <summary>
/// What is known of a lone subject's set-up. Each look starts from the session as it is written, so that more motion
/// can overturn a conclusion that was drawn from little.
/// </summary>
/// <param name="Repairs">The same object as before, for as long as looks agree.</param>
internal sealed record LiveDiagnosis(Repairs Repairs, IReadOnlyList<Finding> OfImus, IReadOnlyList<Finding> OfCameras)
{
    // Self-calibration takes up a smaller difference between two forwards.
    private const double SameForwardRadians = 30 * Angles.Degree;

    private static readonly ParallelOptions OneThread = new() { MaxDegreeOfParallelism = 1 };

    public IEnumerable<Finding> Findings => OfImus.Concat(OfCameras);

    /// <param name="measurements">As they came, without repairs.</param>
    /// <param name="looksAtCameras">They are looked at anyway when the IMUs are read anew.</param>
    public LiveDiagnosis LookAgain(
        IEnumerable<Measurement> measurements, TimeRange held, EstimatorOptions options, bool looksAtCameras)
    {
        var take = ToTake(measurements, Repairs.Written, held);
        var imus = ImuDiagnosis.Of(take, options, OneThread);
        var agrees = Agree(imus.Setup, Repairs.Imus, options.Diagnosis);
        var north = new NorthDiagnosis(imus.Setup.Apply(take), options.Diagnosis);
        var disturbed = options.Diagnosis.Repairs ? north.Joints : [];
        var repairs = agrees && disturbed.Count == Repairs.Disturbed.Count
            ? Repairs
            : Repairs with { Imus = imus.Setup, Disturbed = disturbed };
        var next = this with { Repairs = repairs, OfImus = [.. imus.Findings, .. north.Findings] };
        return (looksAtCameras || !agrees) && !Rivals.LacksHeadings(imus.Setup)
            ? next.LookAtCameras(north.Mended(), options)
            : next;
    }

    private static bool Agree(Setup one, Setup other, DiagnosisOptions options)
    {
        bool Same(SensorSetup first, SensorSetup second) =>
            (first.Segment, first.Heading, first.Forward is null, first.IsForceKnown)
                == (second.Segment, second.Heading, second.Forward is null, second.IsForceKnown)
                && (first.Forward is not { } forward || forward.AngleTo(second.Forward!.Value) < SameForwardRadians)
                && first.ForceTurn == second.ForceTurn
                && Math.Abs(first.OffsetSeconds - second.OffsetSeconds) < options.LeastOffsetSeconds;
        return one.Pose == other.Pose && one.Sensors.Zip(other.Sensors, Same).All(isSame => isSame);
    }

    private static Take ToTake(IEnumerable<Measurement> measurements, Session session, TimeRange held)
    {
        var builder = new TakeBuilder(session with { Calibration = session.Calibration with { Saved = null } });
        foreach (var measurement in measurements)
            builder.Add(measurement);

        return builder.Finish() with { Holds = new Dictionary<int, TimeRange> { [0] = held } };
    }

    private LiveDiagnosis LookAtCameras(Take take, EstimatorOptions options)
    {
        var problem = new Problem(take.Session, options);
        if (!problem.UsesCameras)
            return this;
        var calibrator = new Calibrator(problem, options.Refining.StretchSeconds, OneThread);
        TakeStretches.Append(problem, calibrator, take, problem.CreateEvidence(take), _ => { });
        var cameras = CameraDiagnosis.Of(take, calibrator.Stretches, options.Diagnosis, OneThread);

        // Live pictures are stamped as they come, so one that seems to run at another rate is simply not understood.
        PictureSetup[] setups = [.. cameras.Setups.Select(setup => setup.Slowness == 1 ? setup : new())];
        var agrees = setups
            .Zip(Repairs.Cameras)
            .All(both => both.First.IsMirrored == both.Second.IsMirrored
                && both.First.Invented.SequenceEqual(both.Second.Invented));
        return this with
        {
            Repairs = agrees ? Repairs : Repairs with { Cameras = setups },
            OfCameras =
            [
                .. cameras.Findings.Where(each => cameras.Setups[each.Camera].Slowness == 1)
                    .Select(each => each.Finding),
            ],
        };
    }
}
