using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Sessions;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Calibration;

/// <summary>What is believed of the constants before any data, which of them are estimated, and how fast they wander.</summary>
internal sealed class ConstantPriors
{
    private readonly Restart[] initial;

    public ConstantPriors(ConstantLayout layout, TrackingMethod method)
    {
        Layout = layout;
        var session = layout.Session;
        initial = [.. Enumerable.Range(0, layout.Count).Select(constant => new Restart(constant, 0, Restart.Fixed))];
        (IsEstimated, WanderPerSecond, LargestStep) = (new bool[layout.Count], new double[layout.Count], new double[layout.Count]);
        RepeatsPerSecond = new double[layout.Count];
        var (isFull, isCalibrated) = (method.IsFull(), method.UsesCameras());
        foreach (var (index, imu) in session.Imus.Index())
        {
            var places = ConstantLayout.Imu(index);
            var drifts = imu.Heading == HeadingKind.Free;
            Set(isCalibrated, 0.4, new Restart(places.Heading, 0, 1));
            Set(isFull && drifts, 1, new Restart(places.HeadingRate, 0, 4 * Degree / 60));
            Set(isCalibrated, 0.4, Restart.Of(places.Mounting, default, 1));
            if (imu.SubjectIndex is { } subject)
                Set(isFull, 0.1, LeverArm(places.LeverArm, imu.Segment, session.Subjects[subject].InitialProportions()));

            Array.Fill(RepeatsPerSecond, Tune.Get("leverRepeat", 0.2), places.LeverArm, 3);

            // A magnetic heading shifts a little from place to place in a room. A free one drifts, at a rate that changes slowly.
            WanderPerSecond[places.Heading] = isFull ? Math.Pow((drifts ? Tune.Get("drift", 0.2) : Tune.Get("magWander", 0.05)) * Degree, 2) : 0;
            WanderPerSecond[places.HeadingRate] = isFull && drifts ? Math.Pow(Tune.Get("rateWander", 0.05) * Degree / 60, 2) : 0;
        }

        foreach (var (index, subject) in session.Subjects.Index())
        {
            var places = layout.Subject(index);
            Set(isCalibrated, 0.4, new Restart(places.Facing, 0, Degree));
            for (var length = 0; length < BodyLengths.Count; length++)
                Set(isFull, 0.05, new Restart(places.Lengths + length, 0, BodyLengths.IsMeasured(subject.Lengths, length) ? Tune.Get("measured", 0.003) : Tune.Get("length", 0.015)));
            Array.Fill(RepeatsPerSecond, Tune.Get("lengthRepeat", 1), places.Lengths, BodyLengths.Count);
            Array.Fill(RepeatsPerSecond, Tune.Get("habitRepeat", 0), places.Habit, PoseModel.HabitCount);
            Array.Fill(RepeatsPerSecond, Tune.Get("offsetRepeat", 0.4), places.Offset(default), 3 * Landmarks.Count);
            for (var habit = 0; habit < PoseModel.HabitCount; habit++)
                Set(isFull, 10, new Restart(places.Habit + habit, 0, 1));

            foreach (var landmark in Enum.GetValues<Landmark>())
            {
                var isSeen = session.Cameras.Any(camera => camera.Layout.IndexOf(landmark) >= 0);
                var deviation = landmark.Bone() == Joint.Head ? Tune.Get("faceOffset", 0.04) : Tune.Get("offset", 0.02);
                Set(isFull && isSeen, 0.1, Restart.Of(places.Offset(landmark), landmark.UsualOffset(subject.HeightMeters), deviation));
            }
        }

        foreach (var (index, camera) in session.Cameras.Index())
        {
            var places = layout.Camera(index);
            var isPosed = isCalibrated && camera.Motion == CameraMotion.Static;
            Set(isPosed, 0.3, Restart.Of(places.Rotation, camera.Pose?.WorldFromCamera.Log() ?? default, 0.1 * Degree));
            Set(isPosed, 1, Restart.Of(places.Position, camera.Pose?.Position ?? default, 0.003));

            // With no IMU, the first camera is the clock.
            var hasClock = session.Imus.Count > 0 || index > 0;
            Set(isCalibrated && hasClock, 0.05, new Restart(places.Delay, session.Imus.Count > 0 ? 0.03 : 0, session.Imus.Count > 0 ? 0.08 : 0.02));
            Set(isFull && hasClock, 1, new Restart(places.Skew, 0, 1e-4));
            Set(isCalibrated && camera.Lens is null, 0.2, new Restart(places.Focal, 0, 0.3));
        }
    }

    public ConstantLayout Layout { get; }
    public IReadOnlyList<Restart> Initial => initial;
    public bool[] IsEstimated { get; }

    /// <summary>The variance that each constant gains in a second.</summary>
    public double[] WanderPerSecond { get; }

    /// <summary>
    /// How often each second a constant's prior counts again. Optimising the frames, instead of integrating over them, drops
    /// the determinant that makes flexibility cost something: a keypoint far off its bone can soak up noise with a twist,
    /// and a smaller body accelerates less. Those pulls grow with the take, so what holds against them must grow too.
    /// </summary>
    public double[] RepeatsPerSecond { get; }

    /// <summary>How far each constant may move on one linearisation.</summary>
    public double[] LargestStep { get; }

    public Constants InitialConstants(double referenceSeconds)
    {
        var constants = new Constants(Layout).At(referenceSeconds);
        constants.Apply(initial);
        return constants;
    }

    /// <summary>Which constants a chain's residuals can touch, in rising order.</summary>
    public int[] EstimatedBy(Chain chain) =>
    [
        .. chain.Imus.SelectMany(imu => Enumerable.Range(ConstantLayout.Imu(imu.Index).Start, ImuConstants.Size))
            .Concat(chain.People.SelectMany(person => Enumerable.Range(Layout.Subject(person.Owner).Start, SubjectConstants.Size)))
            .Concat(Enumerable.Range(Layout.Camera(0).Start, Layout.Session.Cameras.Count * CameraConstants.Size))
            .Where(constant => IsEstimated[constant])
            .Order(),
    ];

    /// <summary>A sensor sits on the skin somewhere along its bone; those on the trunk and head sit further from the joint.</summary>
    private static Restart[] LeverArm(int first, Segment segment, Proportions proportions)
    {
        var bone = segment.Bone();
        var child = Skeleton.Joints.First(joint => Skeleton.Parents[(int)joint] == (int)bone || joint == Joint.RightHand);
        var scale = Tune.Get("lever", 1);
        return segment switch
        {
            Segment.Pelvis => Restart.Of(first, new(0, 0.02, -0.03), 0.08 * scale),
            Segment.Chest or Segment.Head => Restart.Of(first, new(0, 0.07, 0), 0.08 * scale),
            _ => Restart.Of(first, proportions[child] * 0.55, Deviations.ByAxis(bone, 0.045, 0.25 * proportions[child].Length) * scale),
        };
    }

    private void Set(bool isEstimated, double largestStep, params ReadOnlySpan<Restart> priors)
    {
        foreach (var prior in priors)
        {
            initial[prior.Constant] = isEstimated ? prior : prior with { Deviation = Restart.Fixed };
            (IsEstimated[prior.Constant], LargestStep[prior.Constant]) = (isEstimated, largestStep);
        }
    }
}

internal static class Restarts
{
    /// <summary>Sets constants to their new priors' means.</summary>
    public static void Apply(this Constants constants, IEnumerable<Restart> restarts)
    {
        foreach (var restart in restarts)
            constants.Values[restart.Constant] = restart.Mean;
        constants.Decode();
    }
}
