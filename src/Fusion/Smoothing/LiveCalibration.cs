using VipLive.Body;
using VipLive.Fusion.Calibration;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement;
using VipLive.Fusion.Placement.Starting;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// The constants that the tick uses. Holds and returning sensors set them at once; what the background finds is eased
/// in.
/// </summary>
internal sealed partial class LiveCalibration : IDisposable
{
    private readonly Problem problem;
    private readonly Session session;
    private readonly Inputs inputs;
    private readonly BackgroundCalibration background;
    private readonly PoseStart poseStart;
    private readonly Rejoining rejoining;
    private readonly Func<BodyState[][]> copyStates;
    private readonly double[] heardSeconds;
    private readonly List<ConstantPrior> cameraImus;
    private Constants target;

    public LiveCalibration(Problem problem, BackgroundWork work, Inputs inputs, Failures failures)
    {
        this.problem = problem;
        this.inputs = inputs;
        session = problem.Session;
        background = new(problem, work, inputs, failures);
        poseStart = new(problem);
        rejoining = new(problem);
        cameraImus = [.. poseStart.CameraImus()];
        Constants = new(problem.Layout, 0);
        Constants.Apply(cameraImus);
        target = Constants.At(0);
        Placement = PlacementState.Initial(session);
        Result = new(
            [.. session.Subjects.Select(subject => subject.InitialProportions())],
            new ImuCalibration?[session.Imus.Count],
            new CameraCalibration?[session.Cameras.Count]);
        Smoothers =
            [.. problem.Chains.Select(chain => new FixedLagSmoother(problem, chain, Constants, inputs.Live))];
        Motion = new(Smoothers);
        heardSeconds = new double[session.Imus.Count];
        headsetSeconds = new double?[session.Subjects.Count];
        copyStates = () =>
        [
            .. Smoothers.Select(
                smoother => smoother.Chain.Bodies.Select(body => smoother.Latest(body).Copy()).ToArray()),
        ];
    }

    public Constants Constants { get; private set; }
    public PlacementState Placement { get; private set; }
    public CalibrationResult Result { get; private set; }
    public Slip[] Slips { get; private set; } = [];
    public FixedLagSmoother[] Smoothers { get; }
    public LiveMotion Motion { get; }

    public bool IsCalibrated(int subject) => inputs.Live.Starts[subject] is not null;

    /// <summary>Takes a subject to have stood in the calibration pose.</summary>
    /// <param name="subject">Who.</param>
    /// <param name="held">When.</param>
    /// <param name="keepsMountings">Whether only the headings start afresh.</param>
    public void Hold(int subject, TimeRange held, bool keepsMountings)
    {
        Rebase(held.StartSeconds);
        var tracks = inputs.Imus.Raw(held);
        var smoother = Motion.SmootherOf(subject);
        var wasCalibrated = IsCalibrated(subject);
        var latest = smoother.Latest(Motion.Person(subject));

        // Among cameras the subject keeps facing as tracked. Without any, a new calibration also says where forward is.
        var facing = poseStart.Facing(subject, tracks, held);
        if (wasCalibrated)
        {
            facing = Placement.SubjectIsPlaced[subject]
                ? facing with { Mean = latest.WorldFromBone[0].YawRadians, Deviation = 0.5 }
                : facing with { Mean = 0 };
        }
        Constants.Apply([facing]);
        latest.CopyFrom(Standing.Person(Constants, subject, wasCalibrated ? latest.Position : Standing.Place(subject)));

        List<ConstantPrior> restarts = [facing];
        foreach (var imu in HeldPose.Worn(session, subject))
        {
            var reading = tracks[imu].MeanOrientation();
            var wasMounted = IsMounted(imu);
            inputs.Imus.UsableFromSeconds[imu] = reading is null ? null
                : wasMounted ? held.StartSeconds
                : double.NegativeInfinity;
            heardSeconds[imu] = held.EndSeconds;
            if (reading is not null && keepsMountings && wasMounted)
                restarts.Add(poseStart.ResetHeading(Constants, imu, reading.Value, latest));
            else
                restarts.AddRange(poseStart.Sensor(imu, tracks, held));
        }

        restarts.AddRange(Align(subject, held.EndSeconds, isStanding: true));
        inputs.Live.Starts[subject] = poseStart.Describe(subject, tracks, new(held, IsRough: false), latest.Position);
        smoother.Restart();
        Restart(held.StartSeconds, [.. restarts, .. cameraImus]);
        cameraImus.Clear();
    }

    /// <summary>
    /// Starts a subject who wears nothing, or starts them again, from the calibrated cameras. Returns whether they were
    /// seen.
    /// </summary>
    public bool Find(int subject, double timeSeconds)
    {
        BodyState Latest(int other) => Motion.SmootherOf(other).Latest(Motion.Person(other));
        var people = CameraOnlyStart.PeopleAt(session, inputs.Live.Keypoints.Pictures, timeSeconds);
        var others = Enumerable.Range(0, session.Subjects.Count)
            .Where(other => other != subject && IsCalibrated(other))
            .Select(other => Latest(other).Position);
        if (CameraOnlyStart.Choose(people, IsCalibrated(subject) ? Latest(subject).Position : null, others)
            is not { } found)
        {
            return false;
        }
        CameraOnlyStart.Pose(found, Constants.InitialProportions(subject), Latest(subject));
        Motion.SmootherOf(subject).Restart();
        if (!IsCalibrated(subject))
        {
            inputs.Live.Starts[subject] = new(timeSeconds, DefinesWorld: false);
            Restart(timeSeconds, []);
        }

        return true;
    }

    /// <summary>Once a tick, before its frame is appended.</summary>
    public void Advance(double timeSeconds)
    {
        for (var imu = 0; imu < session.Imus.Count; imu++)
            NoticeReturn(imu);
        for (var subject = 0; subject < headsetSeconds.Length; subject++)
            NoticeHeadset(subject, timeSeconds);
        inputs.Refresh();
        if (background.Poll(timeSeconds, copyStates) is { } update)
            Take(update, timeSeconds);

        var share = 1 - Math.Exp(-1 / (session.RateHz * problem.Options.Smoothing.ConstantEasingSeconds));
        for (var place = 0; place < Constants.Values.Length; place++)
            Constants.Values[place] += share * (target.Values[place] - Constants.Values[place]);
        Constants.Decode();
    }

    public void Dispose() => background.Dispose();

    private bool IsMounted(int imu) => inputs.Imus.UsableFromSeconds[imu] is not null;

    private void NoticeReturn(int imu)
    {
        if (session.Imus[imu].SubjectIndex is not { } subject || !IsCalibrated(subject))
            return;
        var fresh = inputs.Imus.Raw(imu, new(double.BitIncrement(heardSeconds[imu]), double.PositiveInfinity)).Span;
        if (fresh.IsEmpty)
            return;
        var isBack = rejoining.IsReturn(imu, fresh[0], IsMounted(imu) ? heardSeconds[imu] : null);
        heardSeconds[imu] = fresh[^1].TimeSeconds;
        if (!isBack)
            return;
        var latestState = Motion.SmootherOf(subject).Latest(Motion.Person(subject));
        if (rejoining.Priors(Constants, imu, fresh[0], latestState, IsMounted(imu)) is not [_, ..] restarts)
            return;
        inputs.Imus.UsableFromSeconds[imu] = fresh[0].TimeSeconds;
        Restart(fresh[0].TimeSeconds, restarts);
    }

    private void Restart(double fromSeconds, ConstantPrior[] restarts)
    {
        Rebase(fromSeconds);
        Constants.Apply(restarts);
        target.Apply(restarts);
        inputs.Refresh();
        background.Restart(fromSeconds, inputs.HorizonSeconds, restarts, copyStates());
    }

    private void Rebase(double referenceSeconds)
    {
        Constants = Constants.At(referenceSeconds);
        target = target.At(referenceSeconds);
    }

    private void Take(CalibrationUpdate update, double timeSeconds)
    {
        target = update.Constants;
        Result = update.Result;
        Slips = update.Slips;
        Rebase(timeSeconds);
        Constants.Noise = target.Noise;
        if (update.Placement.Version != Placement.Version)
            Jump();
        Placement = update.Placement;
    }

    /// <summary>
    /// Something was put somewhere new. There is nothing sensible on the way there, so the constants jump and only the
    /// poses are eased.
    /// </summary>
    private void Jump()
    {
        foreach (var smoother in Smoothers)
        {
            foreach (var person in smoother.Chain.People)
            {
                var facing = Constants.Layout.Body(person.Owner).Facing;
                var state = smoother.Latest(person);
                var turnRadians = target.Values[facing] - Constants.Values[facing];
                state.Transform(turnRadians, state.Position - Rotation.AboutY(turnRadians) * state.Position);
            }

            smoother.Restart();
        }

        inputs.Live.Keypoints.ForgetSightings();
        Constants = target.At(target.ReferenceSeconds);
    }
}
