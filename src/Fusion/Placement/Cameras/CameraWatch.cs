using VipLive.Body;
using VipLive.Fusion.Calibration;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement.Association;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>What one camera saw and did during one stretch.</summary>
internal sealed class CameraStatus
{
    public List<Bearing> Bearings { get; } = [];

    /// <summary>A static camera that kept moving is not used.</summary>
    public bool IsMoving { get; set; }

    /// <summary>Whether enough was seen to be sure that it kept still.</summary>
    public bool IsAtRest { get; set; }

    /// <summary>The camera's pose starts afresh with this stretch, and holds from this bump on.</summary>
    public Bump? Bump { get; set; }

    /// <summary>The camera's pose starts afresh with this stretch, from a search.</summary>
    public bool IsFoundAgain { get; set; }

    /// <summary>If it turns out to be moving in the next stretch, it will have begun before that showed.</summary>
    public double TrustedUntilSeconds { get; set; } = double.PositiveInfinity;

    /// <summary>Whether it came to rest in a new pose.</summary>
    public bool IsPosedAgain =>
        (Bump is not null || IsFoundAgain) && !IsMoving && double.IsPositiveInfinity(TrustedUntilSeconds);

    public bool Trusts(double timeSeconds) =>
        !IsMoving && timeSeconds < TrustedUntilSeconds && !(timeSeconds < Bump?.TimeSeconds + 0.2);
}

/// <summary>Notices static cameras that were bumped or keep moving, and poses them again.</summary>
internal sealed class CameraWatch(
    ConstantLayout layout, StretchList stretches, PlacementState placement, Locator locator)
{
    // The step gives a bump's turn this well, but not its roll. A tripod that is knocked turns far more than it
    // travels.
    private const double TurnRadians = 1 * Angles.Degree;
    private const double RollShare = 0.3;
    private const double ShiftMeters = 0.03;

    // A camera's unrest must be clearly high to set it aside, and clearly low to use it again.
    private const double MovingMeters = 0.075;
    private const double RestingMeters = 0.045;
    private const double OnsetSeconds = 3;

    // Until then the step of a bump would itself count as unrest.
    private const double AfterBumpSeconds = 0.9;

    // A person who is mostly hidden says too little of where they stand.
    private const int FewestPoints = 8;

    private readonly Session session = layout.Session;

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
        var agitation = Agitation(subject, shownSeconds);
        yield return new(shownSeconds, subject, IsAnkles: false, pelvis, inertial.Pelvis) { Agitation = agitation };
        if (!seesAnkles)
            yield break;
        var focalScale = stretches.ConstantsAt(shownSeconds).FocalScale(match.Assignment.CameraIndex);
        var depth = pelvis.Z + (match.WorldFromCamera.Inverse() * (inertial.Ankles - inertial.Pelvis)).Z;
        var ankles =
            new Vector3D((left.X + right.X) / (2 * focalScale), (left.Y + right.Y) / (2 * focalScale), 1) * depth;
        yield return new(shownSeconds, subject, IsAnkles: true, ankles, inertial.Ankles) { Agitation = agitation };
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
    /// Jumps and shuffles leave the feet little hold on the inertial path, however little ground they cover. Without
    /// accelerations the path does not even show them, so none of its bends can be held against a camera.
    /// </summary>
    private double Agitation(int subject, double timeSeconds)
    {
        const double StepSeconds = 2 * Calibrator.StepSeconds;
        const int Reach = 5;
        var imus = stretches.At(timeSeconds).Evidence.Imus;
        if (!HeldPose.Worn(session, subject)
            .Exists(imu =>
                imus[imu].Between(timeSeconds - StepSeconds, timeSeconds + StepSeconds).MeanAcceleration() is not null))
        {
            return double.PositiveInfinity;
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
        var test = new CameraMotionTest(bearings, before.Constants.StaticCamera(camera).WorldFromCamera);
        var bump = status.Bump
            ?? (earlier.IsMoving ? null : test.FindBump(stretch.TimeSeconds - CameraMotionTest.AfterSeconds));
        var unrestMeters = test.Unrest(bump?.TimeSeconds + AfterBumpSeconds ?? stretch.TimeSeconds - OnsetSeconds / 2);
        var isMoving = unrestMeters is null
            ? (bool?)null
            : unrestMeters > (earlier.IsMoving ? RestingMeters : MovingMeters);
        status.IsMoving = isMoving ?? earlier.IsMoving;
        status.IsAtRest = unrestMeters <= RestingMeters;
        earlier.TrustedUntilSeconds = status.IsMoving ? stretch.TimeSeconds - OnsetSeconds : double.PositiveInfinity;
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
        var places = layout.Camera(camera);
        var before = stretches[Math.Max(0, index - 1)].Constants;
        var pose = before.StaticCamera(camera);
        var turn =
            Rotation.InverseLeftJacobian(before.Vector(places.Rotation)) * (pose.WorldFromCamera * bump.Turn.Log());
        var deviation = Math.Max(TurnRadians, RollShare * turn.Length);
        return
        [
            .. ConstantPrior.Of(places.Rotation, before.Vector(places.Rotation) + turn, deviation),
            .. ConstantPrior.Of(places.Position, pose.Position, ShiftMeters),
        ];
    }
}
