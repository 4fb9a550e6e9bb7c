using VipLive.Body;
using VipLive.Fusion.Diagnosis;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Starting;
using VipLive.Sessions;

namespace VipLive.Fusion.Refining;

/// <summary>One sensor of a wearing.</summary>
/// <param name="Stated">Its segment as the sessions give it, by which it is known in each trial.</param>
/// <param name="Setup">How it was really worn.</param>
/// <param name="ZUpFromStanding">Its reading in the static trial's pose.</param>
internal sealed record WornSensor(Segment Stated, SensorSetup Setup, Rotation ZUpFromStanding, SavedImu Calibration);

/// <summary>
/// What holds from strapping one person's sensors on to taking them off. A trial starts from it, and needs no pose.
/// </summary>
/// <param name="Posture">The static trial's pose, as it was solved.</param>
/// <param name="IsSteady">Whether no strap slipped, so that the mountings are well known in every trial.</param>
/// <param name="Findings">They bear on each of its trials.</param>
internal sealed record Wearing(
    MeasuredLengths Lengths,
    IReadOnlyList<WornSensor> Sensors,
    Pose Posture,
    bool IsSteady,
    IReadOnlyList<Finding> Findings)
{
    private const double MountingRadians = 2 * Angles.Degree;
    private const double LeverArmMeters = 0.01;

    /// <summary>A session of the wearer alone, with this calibration in force.</summary>
    public Session Calibrate(Session session)
    {
        var saved = new SavedCalibration(
            [new(Lengths, Standing.Place(0))], [.. session.Imus.Select(imu => Find(imu)?.Calibration)]);
        return session with { Calibration = session.Calibration with { Saved = saved, Held = null } };
    }

    /// <summary>Mends a calibrated session's take as the wearing was, and ties its headings to the pose's.</summary>
    public Carryover CarryOver(Take take)
    {
        var sensors = take.Session.Imus.Select(Find).ToList();
        var setup = Setup.Of(take.Session);
        setup = setup with { Sensors = [.. setup.Sensors.Zip(sensors, (given, worn) => worn?.Setup ?? given)] };
        return Carryover.Of(setup.Apply(take), [.. sensors.Select(worn => worn?.ZUpFromStanding)]);
    }

    /// <summary>
    /// One trial knows less than all of them did together, so it may move their constants but little.
    /// </summary>
    public EstimatorOptions Holding(EstimatorOptions options) => !IsSteady ? options : options with
    {
        Start = options.Start with { SavedMountingRadians = MountingRadians, SavedLeverArmMeters = LeverArmMeters },
    };

    /// <summary>A trial's result, with what only the wearing knows.</summary>
    public Refinement Complete(Refinement refinement) => refinement with
    {
        Assessment = new([.. Findings, .. refinement.Assessment.Findings]),
        Standing = Posture,
    };

    private WornSensor? Find(ImuSettings imu) =>
        imu.SubjectIndex is null ? null : Sensors.FirstOrDefault(sensor => sensor.Stated == imu.Segment);
}
