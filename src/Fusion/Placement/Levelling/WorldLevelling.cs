using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Starting;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Levelling;

/// <summary>
/// Finds the unit, up and the floor of a calibration file's world from the people in it. A board may have hung on a
/// wall or lain on a table, and some programs count millimetres from the first camera. It needs pictures alone.
/// </summary>
internal sealed class WorldLevelling(Session session, LevellingOptions options)
{
    // Once this many people have been triangulated, a picture without one no longer puts the scale in doubt.
    private const int SureStances = 3;

    // Cameras further apart than this many units are not in metres, whoever is in view.
    private const double WidestRigMeters = 200;

    // A jump lifts the lower ankle and nothing sinks it, so the floor is at a low quantile of its heights.
    private const double FloorQuantile = 0.25;

    // A lone camera's pose is kept if this share of standing people agree with it.
    private const double AgreeingShare = 0.1;

    private static readonly double[] UsualUnitsMeters = [0.001, 0.01, 0.0254, 0.1, 0.3048];

    // Triangulation accepts trunks over a range of four to one, so it finds a person at one of these widths of a rig.
    private static readonly double[] RigWidthsMeters = [0.3, 0.9, 2.7, 8, 24];

    private readonly CameraPose[] cameras = [.. session.Cameras.Select(camera => camera.Pose).OfType<CameraPose>()];
    private readonly Proportions[] bodies = [.. session.Subjects.Select(subject => subject.InitialProportions())];
    private readonly List<Stance> stances = [];
    private readonly List<Stance> standing = [];
    private readonly List<bool> loneAgreements = [];
    private int peopledInstants;

    /// <summary>Whether there is a calibrated world to judge.</summary>
    public bool Applies => options.IsUsed && cameras.Length > 0;

    /// <summary>Whether enough has been seen to decide, live.</summary>
    public bool HasSeenEnough => standing.Count + loneAgreements.Count >= options.StandingInstants
        || stances.Count >= options.MostInstants
        || (peopledInstants >= options.MostInstants && RigWidth > WidestRigMeters);

    private double SizeMeters => bodies.Average(Stance.SizeOf);

    private double RigWidth => cameras.Max(camera => (camera.Position - cameras[0].Position).Length);

    /// <summary>Judges one world from instants spread over the parts of a take. Null if it is right.</summary>
    public static WorldCorrection? Of(IReadOnlyList<Take> parts, LevellingOptions options)
    {
        var levelling = new WorldLevelling(parts[0].Session, options);
        if (!levelling.Applies)
            return null;
        foreach (var part in parts)
        {
            ReadOnlyMemory<KeypointFrame>[] pictures = [.. part.KeypointFrames.Select(frames => frames.AsMemory())];
            var peopled = part.KeypointFrames.Where((_, camera) => part.Session.Cameras[camera].Pose is not null)
                .Select(frames => Array.FindAll(frames, frame => frame.People.Count > 0))
                .MaxBy(frames => frames.Length)!;
            var count = Math.Min(options.TakeInstants, peopled.Length);
            for (var instant = 0; instant < count; instant++)
                levelling.Observe(pictures, peopled[(int)((long)instant * peopled.Length / count)].TimeSeconds);
        }

        return levelling.Judge();
    }

    /// <summary>Takes in the pictures nearest to a time.</summary>
    public void Observe(ReadOnlyMemory<KeypointFrame>[] pictures, double timeSeconds)
    {
        var views = CameraOnlyStart.ViewsAt(session, pictures, timeSeconds).FindAll(view => view.People.Count > 0);
        if (views.Count > 0 && cameras.Length == 1)
            ObserveAlone(views[0].People);
        if (views.Count < 2)
            return;
        peopledInstants++;
        if (FindStance(views) is not { } stance)
            return;
        stances.Add(stance);
        if (stance.Crookedness * SizeMeters < options.StraightMeters && IsUprightInPictures(stance.Axis))
            standing.Add(stance);
    }

    /// <summary>What the instants so far call for. Null if the world is right, or if nothing says otherwise.</summary>
    public WorldCorrection? Judge()
    {
        if (loneAgreements.Count(agrees => agrees) < AgreeingShare * loneAgreements.Count)
            return WorldCorrection.Dropping(session);
        if (stances.Count == 0)
            return RigWidth > WidestRigMeters ? WorldCorrection.Moving(session, 0.001, Vector3D.UnitY, 0) : null;

        // Someone who never stands may be lying or on a bicycle, and gives only the unit.
        var metersPerUnit = Unit();
        var up = standing.Count > 0 ? UpFit.Find(standing, stances, cameras, metersPerUnit, options) : Vector3D.UnitY;
        var floorMeters = standing.Count > 0 ? FloorMeters(up, metersPerUnit) : 0;
        return metersPerUnit == 1 && up == Vector3D.UnitY && floorMeters == 0
            ? null
            : WorldCorrection.Moving(session, metersPerUnit, up, floorMeters);
    }

    private static bool IsWithin(double ratio, double factor) => ratio < factor && ratio > 1 / factor;

    private static (Stance Stance, double Support)? Triangulate(List<CameraSightings> views, double metersPerUnit)
    {
        var scaled = views.ConvertAll(
            view => view with { Pose = view.Pose with { Position = view.Pose.Position * metersPerUnit } });
        foreach (var person in Triangulation.People(scaled))
        {
            if (Stance.Of(person, metersPerUnit) is { } stance)
                return (stance, person.Support);
        }

        return null;
    }

    private void ObserveAlone(IReadOnlyList<Sighting> people)
    {
        var answers = people.SelectMany(_ => bodies, (person, body) =>
            LoneCameraTest.Agrees(cameras[0], person, body, options)).OfType<bool>().ToList();
        if (answers.Count > 0)
            loneAgreements.Add(answers.Contains(true));
    }

    private Stance? FindStance(List<CameraSightings> views)
    {
        var metersPerUnit = stances.Count > 0 ? Unit() : 1;
        var found = Triangulate(views, metersPerUnit)?.Stance;
        if (stances.Count >= SureStances
            || (found is not null && IsWithin(found.Size * metersPerUnit / SizeMeters, options.SizeFactor)))
        {
            return found;
        }

        // In too small a world any rays agree, so each find is tried again at the scale that its own size implies.
        return RigWidthsMeters.Select(width => Triangulate(views, width / RigWidth))
            .Select(rough => rough is { } person ? Triangulate(views, SizeMeters / person.Stance.Size) : null)
            .MaxBy(person => person?.Support ?? 0)?.Stance;
    }

    /// <summary>Pictures are upright, which tells standing from lying whichever way the file's axes point.</summary>
    private bool IsUprightInPictures(Vector3D axis) => 2 * cameras.Count(camera =>
        camera.WorldFromCamera.Inverse() * axis is { Y: < -0.5 } seen && Math.Abs(seen.X) < 0.4) > cameras.Length;

    private double Unit()
    {
        var size = stances.Select(stance => stance.Size).Order().ElementAt(stances.Count / 2);
        if (Array.Exists(bodies, body => IsWithin(Stance.SizeOf(body) / size, options.SizeFactor)))
            return 1;
        var measured = SizeMeters / size;
        return UsualUnitsMeters.FirstOrDefault(unit => IsWithin(unit / measured, options.UnitFactor), measured);
    }

    /// <summary>Exactly 0 if the file's floor will do.</summary>
    private double FloorMeters(Vector3D up, double metersPerUnit)
    {
        var ankleMeters = bodies.Average(body => body.AnkleHeightMeters);
        var soles = stances.ConvertAll(stance => up.Dot(stance.LowerAnkle(up)) * metersPerUnit - ankleMeters);
        soles.Sort();
        var floorMeters = soles[(int)(FloorQuantile * soles.Count)];

        // Someone who spends the take on a box or a beam has still been on the floor, if only to begin with.
        var lowestMeters = soles[Math.Min(1, soles.Count - 1)];
        var isKept = lowestMeters < options.FloorMeters && floorMeters > -options.FloorMeters;
        return up == Vector3D.UnitY && isKept ? 0 : floorMeters;
    }
}
