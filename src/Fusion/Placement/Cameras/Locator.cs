using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>
/// Ties cameras and subjects into one world, well enough for the solver to take over. See <see cref="PlacementState"/>.
/// </summary>
internal sealed class Locator(Problem problem, StretchList stretches, PlacementState placement)
{
    private readonly Session session = problem.Session;
    private readonly ConstantLayout layout = problem.Layout;
    private readonly LocatingOptions options = problem.Options.Locating;

    /// <summary>Searches for whatever is not yet tied in.</summary>
    /// <param name="doubtsEarlierFinds">
    /// Also searches again for what was found before, perhaps from too little motion.
    /// </param>
    public void Locate(bool doubtsEarlierFinds)
    {
        var subjects = HeldSubjects();
        var version = -1;
        for (var round = 0; version != placement.Version && round <= session.Cameras.Count; round++)
        {
            version = placement.Version;
            var doubts = doubtsEarlierFinds && round == 0;
            for (var camera = 0; camera < session.Cameras.Count; camera++)
            {
                var isWorldFree =
                    !placement.CameraIsLocated.Contains(true) && !placement.SubjectIsPlaced.Contains(true);
                if (session.Cameras[camera].Pose is null && !HasMoved(camera)
                    && (doubts || !placement.CameraIsLocated[camera]))
                {
                    _ = subjects.Exists(subject =>
                        (isWorldFree || placement.SubjectIsPlaced[subject]) && LocateCamera(camera, subject));
                }
            }

            foreach (var subject in subjects.Where(subject => !placement.SubjectIsPlaced[subject]
                || (doubts && !DefinesWorld(subject) && !session.IsPlacedFromTheStart(subject))))
            {
                _ = Enumerable.Range(0, session.Cameras.Count)
                    .Any(camera => CanPlace(camera) && PlaceSubject(subject, camera));
            }
        }
    }

    /// <summary>Places subjects by the cameras that have no IMU, which association must have posed first.</summary>
    public void PlaceByFreeCameras()
    {
        foreach (var subject in HeldSubjects().Where(subject => !placement.SubjectIsPlaced[subject]))
        {
            _ = Enumerable.Range(0, session.Cameras.Count).Any(camera => session.KindOf(camera) == CameraKind.Free
                && IsPosed(camera) && PlaceSubject(subject, camera));
        }
    }

    /// <summary>
    /// Searches one stretch for a static camera that has been moved. Returns whether it has a new pose from there on.
    /// </summary>
    public bool LocateAgain(int camera, int index)
    {
        var stretch = stretches[index];
        var places = layout.Camera(camera);
        var wasMoving = stretches[index - 1].CameraStatuses[camera].IsMoving;
        foreach (var subject in HeldSubjects().Where(subject => placement.SubjectIsPlaced[subject]))
        {
            var search = new ViewSearch(problem, stretches, subject, camera, stretch.Pictures(camera).ToArray());
            if (!search.HasEnoughPictures
                || stretch.Times.EndSeconds - stretch.TimeSeconds < options.ShortestSearchSeconds)
            {
                return false;
            }
            var found = search.Search(
                StaticViewpoint, isTiltKnown: false, stretch.Constants.Values[places.Delay], isDelayKnown: true);
            var turnRadians = ViewSearch.WorldFromCamera(found.Angles)
                .AngleTo(stretch.Constants.StaticCamera(camera).WorldFromCamera);
            if (!(wasMoving || (turnRadians > options.ClearTurnRadians && found.ErrorMeters < options.RefoundMeters))
                || !search.IsConvincing(found))
            {
                continue;
            }
            stretches.Replace(index, StaticPose(places, search, found));
            return true;
        }

        return false;
    }

    private static Rotation StaticViewpoint(Vector3D angles, double timeSeconds) =>
        ViewSearch.WorldFromCamera(angles).Inverse();

    private static ConstantPrior[] StaticPose(CameraConstants places, ViewSearch search, ViewSearch.Found found) =>
    [
        .. ConstantPrior.Of(places.Rotation, ViewSearch.WorldFromCamera(found.Angles).Log(), 0.5),
        .. ConstantPrior.Of(places.Position, search.CameraPosition(found), 2),
    ];

    private List<int> HeldSubjects() =>
    [
        .. Enumerable.Range(0, session.Subjects.Count)
            .Where(subject => stretches[^1].Evidence.Starts[subject] is not null),
    ];

    /// <summary>Compasses can be far off indoors, so the search goes on without them.</summary>
    private static double?[] CompassFirst(double? compassRadians) =>
        compassRadians is null ? [null] : [compassRadians, null];

    /// <summary>The mean heading of the magnetic ones among some sensors, if there are any.</summary>
    private double? North(Func<ImuSettings, bool> isWanted)
    {
        var last = stretches[^1];
        var headings = session.Imus.Index().Where(imu => imu.Item.Heading == HeadingKind.Magnetic && isWanted(imu.Item))
            .Select(imu => (last.Constants.HeadingRadians(imu.Index, last.TimeSeconds), 1.0)).ToList();
        return headings.Count > 0 ? Mean(headings) : null;
    }

    private bool IsPosed(int camera) =>
        stretches.Exists(stretch => stretch.Evidence.Keypoints.Assignments.Exists(each => each.CameraIndex == camera));

    private bool CanPlace(int camera) => placement.CameraIsLocated[camera] && session.KindOf(camera) != CameraKind.Free;

    /// <summary>No single view then fits all its pictures.</summary>
    private bool HasMoved(int camera) =>
        stretches.Exists(
            stretch => stretch.CameraStatuses[camera] is not { IsMoving: false, IsFoundAgain: false, Bump: null });

    private bool DefinesWorld(int subject) => stretches[^1].Evidence.Starts[subject] is { DefinesWorld: true };

    /// <summary>The first stretch since the subject's latest calibration.</summary>
    private int FirstStretch(int subject) =>
        Math.Max(0, stretches.FindLastIndex(stretch => stretch.Restarts.ContainsKey(layout.Body(subject).Facing)));

    private ViewSearch Search(int subject, int camera) =>
        new(problem, stretches, subject, camera,
            [.. stretches.Skip(FirstStretch(subject)).SelectMany(stretch => stretch.Pictures(camera).ToArray())]);

    private Rotation Viewpoint(int camera, double yawRadians, double timeSeconds) =>
        stretches.CameraPose(camera, timeSeconds).WorldFromCamera.Inverse() * Rotation.AboutY(yawRadians);

    private bool LocateCamera(int camera, int subject)
    {
        if (session.KindOf(camera) == CameraKind.Free)
        {
            // It has nothing to find once and for all: association poses it picture by picture.
            placement.Version += placement.CameraIsLocated[camera] ? 0 : 1;
            return placement.CameraIsLocated[camera] = placement.SubjectIsPlaced[subject] = true;
        }

        var search = Search(subject, camera);
        if (!search.HasEnoughPictures)
            return false;
        var places = layout.Camera(camera);
        var last = stretches[^1].Constants;
        var isStatic = session.Cameras[camera].Motion == CameraMotion.Static;
        bool Accepts(ViewSearch.Found find)
        {
            var turnRadians = isStatic ? ViewSearch.WorldFromCamera(find.Angles)
                .AngleTo(last.StaticCamera(camera).WorldFromCamera) : Math.Abs(Wrap(find.Angles.X));
            return IsBetter(search, find, camera, turnRadians, placement.CameraIsLocated[camera])
                && !IsContested(search, find, subject);
        }

        ViewSearch.Viewpoint viewpoint = isStatic
            ? StaticViewpoint
            : (angles, time) => Viewpoint(camera, -angles.X, time);
        var compass = placement.CameraIsLocated[camera]
            ? null : North(imu => imu.SubjectIndex == subject) - North(imu => imu.CameraIndex == camera);
        var finds = CompassFirst(compass)
            .Select(yaw => search.Search(viewpoint, !isStatic, last.Values[places.Delay], isDelayKnown: false, yaw));
        if (finds.FirstOrDefault(Accepts) is not { } found)
            return placement.CameraIsLocated[camera];

        List<ConstantPrior> restarts = [new(places.Delay, found.DelaySeconds, 0.05)];
        if (isStatic)
        {
            restarts.AddRange(StaticPose(places, search, found));
        }
        else
        {
            stretches.ForEach(stretch => stretch.Handheld(camera)!.Transform(found.Angles.X, default));
            restarts.AddRange(
                from imu in session.Imus.Index()
                where imu.Item.CameraIndex == camera
                let heading = layout.Imu(imu.Index).Heading
                select new ConstantPrior(heading, last.Values[heading] + found.Angles.X, 0.5));
        }

        stretches.Replace(0, restarts);
        placement.CameraIsLocated[camera] = placement.SubjectIsPlaced[subject] = true;
        placement.Version++;
        return true;
    }

    private bool PlaceSubject(int subject, int camera)
    {
        var search = Search(subject, camera);
        if (!search.HasEnoughPictures)
            return false;
        var last = stretches[^1].Constants;
        var delay = layout.Camera(camera).Delay;
        var facing = layout.Body(subject).Facing;
        var isDelayKnown = session.Cameras[camera].Pose is null;
        var wasPlaced = placement.SubjectIsPlaced[subject];
        ViewSearch.Viewpoint viewpoint = (angles, time) => Viewpoint(camera, angles.X, time);
        foreach (var other in HeldSubjects().Where(other => other != subject && placement.SubjectIsPlaced[other]))
            search.LeaveTo(other, viewpoint, last.Values[delay]);
        var compass = wasPlaced
            ? null
            : North(imu => imu.SubjectIndex is { } other && placement.SubjectIsPlaced[other])
                - North(imu => imu.SubjectIndex == subject);
        var finds = CompassFirst(compass)
            .Select(yaw => search.Search(viewpoint, isTiltKnown: true, last.Values[delay], isDelayKnown, yaw));
        bool Accepts(ViewSearch.Found find) =>
            IsBetter(search, find, camera, Math.Abs(Wrap(find.Angles.X)), wasPlaced)
                && !IsContested(search, find, subject);
        if (finds.FirstOrDefault(Accepts) is not { } found)
            return placement.SubjectIsPlaced[subject];

        var first = FirstStretch(subject);
        var turn = Rotation.AboutY(found.Angles.X);
        foreach (var stretch in stretches.Skip(first))
        {
            stretch.Subject(subject).Transform(found.Angles.X, default);
            stretch.InertialPaths[subject] =
                [.. stretch.InertialPaths[subject].Select(at => new InertialPlace(turn * at.Pelvis, turn * at.Ankles))];
            stretch.Evidence.Starts[subject] = stretch.Evidence.Starts[subject]?.Unanchored();
        }

        stretches.Replace(first, [new(facing, last.Values[facing] + found.Angles.X, 0.5)]);
        if (!isDelayKnown)
            stretches.Replace(0, [new(delay, found.DelaySeconds, 0.05)]);
        placement.SubjectIsPlaced[subject] = true;
        placement.Version++;
        return true;
    }

    private bool IsContested(ViewSearch search, ViewSearch.Found found, int subject) => HeldSubjects().Exists(other =>
        other != subject && !placement.SubjectIsPlaced[other]
        && search.IsContested(found, other, sharesNorth: North(imu => imu.SubjectIndex == other) is not null));

    private bool IsBetter(
        ViewSearch search, ViewSearch.Found found, int camera, double turnRadians, bool wasFoundBefore)
    {
        var delaySeconds = stretches[^1].Constants.Values[layout.Camera(camera).Delay];
        var isClearlyElsewhere = wasFoundBefore
            && (turnRadians > options.ClearTurnRadians
                || Math.Abs(found.DelaySeconds - delaySeconds) > options.ClearDelaySeconds)
            && found.ErrorMeters
                < options.ClearGain * search.Measure((_, time) => Viewpoint(camera, 0, time), delaySeconds);
        return (!wasFoundBefore || isClearlyElsewhere) && search.IsConvincing(found);
    }
}
