using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Association;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>Notices static cameras that were bumped or keep moving, and poses them again.</summary>
internal sealed class CameraWatch(
    Problem problem, StretchList stretches, PlacementState placement, Locator locator)
{
    // Until then the step of a bump would itself count as a bend.
    private const double AfterBumpSeconds = 0.9;

    // A person who is mostly hidden says too little of where they stand.
    private const int FewestPoints = 8;

    private readonly Session session = problem.Session;
    private readonly CameraMotionOptions options = problem.Options.CameraMotion;

    private IEnumerable<int> Cameras =>
        Enumerable.Range(0, session.Cameras.Count)
            .Where(camera => session.KindOf(camera) == CameraKind.Static && placement.CameraIsLocated[camera]);

    /// <summary>
    /// What a match says of the camera. The inertial path is only good enough with a sensor on each leg, and without
    /// one on each thigh the pelvis can be far off in a squat, so it then counts only together with the ankles.
    /// </summary>
    public IEnumerable<Bearing> BearingsOf(Candidate match, double shownSeconds)
    {
        var subject = match.Subject;
        var pelvis = match.Fit.PelvisInCamera;
        bool Wears(Segment segment) => session.Imus.Any(imu => imu.SubjectIndex == subject && imu.Segment == segment);
        var hasThighs = Wears(Segment.LeftThigh) && Wears(Segment.RightThigh);
        var hasLegs = hasThighs || (Wears(Segment.LeftShank) && Wears(Segment.RightShank))
            || (Wears(Segment.LeftFoot) && Wears(Segment.RightFoot));
        var left = match.Sighting.Points[(int)Landmark.LeftAnkle];
        var right = match.Sighting.Points[(int)Landmark.RightAnkle];
        var seesAnkles = left.Confidence > 0 && right.Confidence > 0;
        if (match.Fit.PointCount < FewestPoints || !(hasThighs || (hasLegs && seesAnkles)))
            yield break;
        var inertial = stretches.InertialAt(subject, shownSeconds);
        var acceleration = PelvisAcceleration(subject, shownSeconds);
        yield return new(shownSeconds, subject, IsAnkles: false, pelvis, inertial.Pelvis, acceleration);
        if (!seesAnkles)
            yield break;
        var focalScale = stretches.ConstantsAt(shownSeconds).FocalScale(match.Assignment.CameraIndex);
        var depth = pelvis.Z + (match.WorldFromCamera.Inverse() * (inertial.Ankles - inertial.Pelvis)).Z;
        var ankles =
            new Vector3D((left.X + right.X) / (2 * focalScale), (left.Y + right.Y) / (2 * focalScale), 1) * depth;
        yield return new(shownSeconds, subject, IsAnkles: true, ankles, inertial.Ankles, acceleration);
    }

    /// <summary>Judges these stretches by their bearings. Returns whether a camera was posed again.</summary>
    public bool Review(IReadOnlyList<Stretch> due)
    {
        var isPosedAgain = false;
        var isDue = due.ToHashSet();
        foreach (var camera in Cameras)
        {
            for (var index = 0; index < stretches.Count; index++)
                isPosedAgain |= isDue.Contains(stretches[index]) && Review(camera, index);
            placement.CameraIsMoving[camera] = stretches[^1].CameraStatuses[camera].IsMoving;
            var unsettled = stretches
                .Skip(Math.Max(0, stretches.Count - 2))
                .Select(stretch => stretch.CameraStatuses[camera])
                .Reverse();
            placement.CameraIsSettling[camera] =
                unsettled.TakeWhile(status => !status.IsAtRest).Any(status => status.Bump is not null);
            if (stretches.FindLast(stretch => stretch.CameraStatuses[camera].IsPosedAgain) is { } moved)
            {
                placement.CameraMovedSeconds[camera] =
                    moved.CameraStatuses[camera].Bump?.TimeSeconds ?? moved.TimeSeconds;
            }
        }

        return isPosedAgain;
    }

    /// <summary>
    /// A pose after a bump is known from the pose before it, so its prior follows as that one improves.
    /// </summary>
    public void RefreshPriors()
    {
        foreach (var camera in Cameras)
        {
            for (var index = 1; index < stretches.Count; index++)
            {
                foreach (var restart in stretches[index].CameraStatuses[camera].Bump is { } bump
                    ? After(camera, index, bump)
                    : [])
                {
                    stretches[index].Restarts[restart.Constant] = restart;
                }
            }
        }
    }

    /// <summary>
    /// See <see cref="Bearing"/>. Jumps and shuffles leave the feet little hold on the inertial path, however little
    /// ground they cover.
    /// </summary>
    private double? PelvisAcceleration(int subject, double timeSeconds)
    {
        const double StepSeconds = 2 * Stretch.StepSeconds;
        const int Reach = 5;
        var imus = stretches.At(timeSeconds).Evidence.Imus;
        if (!HeldPose.Worn(session, subject)
            .Exists(imu =>
                imus[imu].Between(timeSeconds - StepSeconds, timeSeconds + StepSeconds).MeanAcceleration() is not null))
        {
            return null;
        }

        Vector3D At(int step) => stretches.InertialAt(subject, timeSeconds + step * StepSeconds).Pelvis;
        var squared = Enumerable.Range(-Reach, 2 * Reach + 1)
            .Average(step => (At(step - 1) - 2 * At(step) + At(step + 1)).LengthSquared);
        return Math.Sqrt(squared) / (StepSeconds * StepSeconds);
    }

    private bool Review(int camera, int index)
    {
        var stretch = stretches[index];
        var before = stretches[Math.Max(0, index - 1)];
        var status = stretch.CameraStatuses[camera];
        var earlier = index > 0 ? before.CameraStatuses[camera] : new();
        var isPosed = status.Bump is not null || status.IsFoundAgain;
        var bearings = (earlier.IsMoving || status.IsFoundAgain
            ? [] : earlier.Bearings.Where(each => !(each.TimeSeconds < earlier.Bump?.TimeSeconds + 0.2)))
            .Concat(status.Bearings).ToList();
        var test = new CameraMotionTest(bearings, before.Constants.StaticCamera(camera).WorldFromCamera, options);
        var bump = status.Bump
            ?? (earlier.IsMoving ? null : test.FindBump(stretch.TimeSeconds - CameraMotionTest.AfterSeconds));
        var bendMeters = test.TypicalBendMeters(
            bump?.TimeSeconds + AfterBumpSeconds ?? stretch.TimeSeconds - options.OnsetSeconds / 2);
        var isMoving = bendMeters is null
            ? (bool?)null
            : bendMeters > (earlier.IsMoving ? options.RestingMeters : options.MovingMeters);
        status.IsMoving = isMoving ?? earlier.IsMoving;
        status.IsAtRest = bendMeters <= options.RestingMeters;
        earlier.TrustedUntilSeconds = status.IsMoving
            ? stretch.TimeSeconds - options.OnsetSeconds
            : double.PositiveInfinity;
        if (isPosed || isMoving == true)
            return false;

        // After carrying, or a knock so hard that nobody is recognised, nothing links the new pose to the old.
        var isLost = status.Bearings.Count == 0 && earlier.Bearings.Count > 0;
        if (earlier.IsMoving || isLost)
        {
            status.IsFoundAgain = locator.LocateAgain(camera, index);
            status.IsMoving = earlier.IsMoving;
            return status.IsFoundAgain;
        }

        if (bump is null)
            return false;
        status.Bump = bump;
        stretches.Replace(index, After(camera, index, bump));
        return true;
    }

    private ConstantPrior[] After(int camera, int index, Bump bump)
    {
        var places = problem.Layout.Camera(camera);
        var before = stretches[Math.Max(0, index - 1)].Constants;
        var pose = before.StaticCamera(camera);
        var turn =
            Rotation.InverseLeftJacobian(before.Vector(places.Rotation)) * (pose.WorldFromCamera * bump.Turn.Log());
        var deviation = Math.Max(options.BumpTurnRadians, options.BumpRollShare * turn.Length);
        return
        [
            .. ConstantPrior.Of(places.Rotation, before.Vector(places.Rotation) + turn, deviation),
            .. ConstantPrior.Of(places.Position, pose.Position, options.BumpShiftMeters),
        ];
    }
}
