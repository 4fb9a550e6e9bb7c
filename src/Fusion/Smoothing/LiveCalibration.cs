using VipLive.Body;
using VipLive.Fusion.Calibration;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement;
using VipLive.Fusion.Placement.Starting;
using VipLive.Fusion.Refining;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// The constants that the tick uses. Holds and returning sensors set them at once; what the background finds is eased
/// in.
/// </summary>
internal sealed partial class LiveCalibration : IDisposable
{
    private const double EasingSeconds = 0.25;

    private readonly Session session;
    private readonly Inputs inputs;
    private readonly BackgroundCalibration background;
    private readonly Func<BodyState[][]> copyStates;
    private readonly double[] heardSeconds;
    private readonly List<ConstantPrior> cameraImus;
    private Constants target;
    private double? worldNorth;

    public LiveCalibration(
        Session session, TrackingMethod method, BackgroundWork work, Inputs inputs, Failures failures)
    {
        this.session = session;
        this.inputs = inputs;
        background = new(session, method, work, inputs, failures);
        cameraImus = [.. Standing.CameraImus(session)];
        Constants = new ConstantPriors(new(session), method).InitialConstants(0);
        Constants.Apply(cameraImus);
        target = Constants.At(0);
        Placement = PlacementState.Initial(session);
        Result = new(
            [.. session.Subjects.Select(subject => subject.InitialProportions())],
            new ImuCalibration?[session.Imus.Count],
            new CameraCalibration?[session.Cameras.Count]);
        Smoothers =
            [.. Chain.Split(session).Select(chain => new FixedLagSmoother(chain, method, Constants, inputs.Live))];
        Motion = new(Smoothers);
        heardSeconds = new double[session.Imus.Count];
        copyStates = () =>
        [
            .. Smoothers.Select(
                smoother => smoother.Chain.Bodies.Select(body => smoother.Latest(body).Copy()).ToArray()),
        ];
    }

    public Constants Constants { get; private set; }
    public PlacementState Placement { get; private set; }
    public CalibrationResult Result { get; private set; }
    public FixedLagSmoother[] Smoothers { get; }
    public LiveMotion Motion { get; }

    public bool IsCalibrated(int subject) => inputs.Live.Holds[subject] is not null;

    /// <summary>Takes a subject to have stood in the calibration pose.</summary>
    /// <param name="subject">Who.</param>
    /// <param name="held">When.</param>
    /// <param name="keepsMountings">Whether only the headings start afresh.</param>
    public void Hold(int subject, TimeRange held, bool keepsMountings)
    {
        Rebase(held.StartSeconds);
        var raw = new Evidence(session);
        var worn = HeldPose.Worn(session, subject);
        foreach (var imu in worn)
            raw.Imus[imu] = new(inputs.Raw(imu, held));
        var smoother = Motion.SmootherOf(subject);
        var wasCalibrated = IsCalibrated(subject);
        var latest = smoother.Latest(Motion.Person(subject));
        var restarts = Standing.Calibrate(Constants.Layout, subject, raw, held, ref worldNorth);

        // Among cameras the subject keeps facing as tracked. Without any, a new calibration also says where forward is.
        if (wasCalibrated)
            restarts[0] = restarts[0] with { Mean = 0 };
        if (wasCalibrated && Placement.SubjectIsPlaced[subject])
            restarts[0] = restarts[0] with { Mean = latest.WorldFromBone[0].YawRadians, Deviation = 0.5 };
        Constants.Apply([restarts[0]]);
        latest.CopyFrom(Standing.Person(Constants, subject, wasCalibrated ? latest.Position : Standing.Place(subject)));
        foreach (var imu in worn)
        {
            var places = ConstantLayout.Imu(imu);
            var reading = raw.Imus[imu].MeanOrientation();
            if (keepsMountings && reading is not null && IsMounted(imu))
            {
                restarts.RemoveAll(
                    restart => restart.Constant >= places.Start && restart.Constant < places.Start + ImuConstants.Size);
                var bone = latest.WorldFromBone[(int)session.Imus[imu].Segment.Bone()];
                restarts.Add(MountingGuess.Realigned(Constants, imu, reading.Value, bone, 10 * Angles.Degree));
            }

            var sinceSeconds = IsMounted(imu) ? held.StartSeconds : double.NegativeInfinity;
            inputs.UsableFromSeconds[imu] = reading is null ? double.PositiveInfinity : sinceSeconds;
            heardSeconds[imu] = held.EndSeconds;
        }

        inputs.Live.Holds[subject] = Standing.Hold(session, subject, raw, held, latest.Position);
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
        var people = CameraOnlyStart.PeopleAt(
            session,
            [.. inputs.Pictures.Select(pictures => pictures.Between(timeSeconds - 1, inputs.HorizonSeconds))],
            timeSeconds);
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
            inputs.Live.Holds[subject] = CameraOnlyStart.NoHold;
            Restart(timeSeconds, []);
        }

        return true;
    }

    /// <summary>Once a tick, before its frame is appended.</summary>
    public void Advance(double timeSeconds)
    {
        for (var imu = 0; imu < session.Imus.Count; imu++)
            NoticeReturn(imu);
        inputs.Advance(timeSeconds);
        if (background.Poll(timeSeconds, copyStates) is { } update)
            Take(update, timeSeconds);

        var share = 1 - Math.Exp(-1 / (session.RateHz * EasingSeconds));
        for (var place = 0; place < Constants.Values.Length; place++)
            Constants.Values[place] += share * (target.Values[place] - Constants.Values[place]);
        Constants.Decode();
    }

    public void Dispose() => background.Dispose();

    private bool IsMounted(int imu) => !double.IsPositiveInfinity(inputs.UsableFromSeconds[imu]);

    private void NoticeReturn(int imu)
    {
        if (session.Imus[imu].SubjectIndex is not { } subject || !IsCalibrated(subject))
            return;
        var fresh = inputs.Raw(imu, new(double.BitIncrement(heardSeconds[imu]), double.PositiveInfinity)).Span;
        if (fresh.IsEmpty)
            return;
        var isBack = !IsMounted(imu) || fresh[0].TimeSeconds - heardSeconds[imu] > TakeStretches.RejoinSeconds;
        heardSeconds[imu] = fresh[^1].TimeSeconds;
        if (!isBack)
            return;
        var latestState = Motion.SmootherOf(subject).Latest(Motion.Person(subject));
        if (Standing.Rejoin(Constants, imu, fresh[0], latestState, IsMounted(imu)) is not [_, ..] restarts)
            return;
        inputs.UsableFromSeconds[imu] = fresh[0].TimeSeconds;
        Restart(fresh[0].TimeSeconds, restarts);
    }

    private void Restart(double fromSeconds, ConstantPrior[] restarts)
    {
        Rebase(fromSeconds);
        Constants.Apply(restarts);
        target.Apply(restarts);
        inputs.Advance(inputs.HorizonSeconds - Stamps.RoundingSeconds);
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
                var facing = Constants.Layout.Subject(person.Owner).Facing;
                var state = smoother.Latest(person);
                var turnRadians = target.Values[facing] - Constants.Values[facing];
                state.Transform(turnRadians, state.Position - Rotation.AboutY(turnRadians) * state.Position);
            }

            smoother.Restart();
        }

        inputs.Live.ForgetSightings();
        Constants = target.At(target.ReferenceSeconds);
    }
}
