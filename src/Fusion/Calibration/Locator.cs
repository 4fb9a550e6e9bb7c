using VipLive.Body;
using VipLive.Fusion.Cameras;
using VipLive.Fusion.Model;
using VipLive.Sessions;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Calibration;

/// <summary>Ties cameras and subjects into one world, well enough for the solver to take over. See <see cref="Placement"/>.</summary>
internal sealed class Locator(ConstantLayout layout, StretchList stretches, Placement placement)
{
    // A search overrules the solver only if it fits clearly better, from clearly elsewhere.
    private const double ClearGain = 0.85;
    private const double ClearTurnRadians = 12 * Degree;
    private const double ClearDelaySeconds = 0.06;

    private readonly Session session = layout.Session;

    /// <summary>Searches for whatever is not yet tied in.</summary>
    /// <param name="doubtsEarlierFinds">Also searches again for what was found before, perhaps from too little motion.</param>
    public void Locate(bool doubtsEarlierFinds)
    {
        var subjects = Enumerable.Range(0, session.Subjects.Count).Where(subject => stretches[^1].Evidence.Holds[subject] is not null).ToList();
        for (var (round, version) = (0, -1); version != placement.Version && round <= session.Cameras.Count; round++)
        {
            version = placement.Version;
            var doubts = doubtsEarlierFinds && round == 0;
            for (var camera = 0; camera < session.Cameras.Count; camera++)
            {
                var isWorldFree = !placement.CameraIsLocated.Contains(true) && !placement.SubjectIsPlaced.Contains(true);
                if (session.Cameras[camera].Pose is null && (doubts || !placement.CameraIsLocated[camera]))
                    _ = subjects.Exists(subject => (isWorldFree || placement.SubjectIsPlaced[subject]) && LocateCamera(camera, subject));
            }

            foreach (var subject in subjects.Where(subject => !placement.SubjectIsPlaced[subject] || (doubts && !DefinesWorld(subject) && !session.WearsNothing(subject))))
                _ = Enumerable.Range(0, session.Cameras.Count).Any(camera => placement.CameraIsLocated[camera] && PlaceSubject(subject, camera));
        }
    }

    private bool DefinesWorld(int subject) => stretches[^1].Evidence.Holds[subject]?.Anchor is not null;

    /// <summary>The first stretch since the subject's latest calibration.</summary>
    private int FirstStretch(int subject) => Math.Max(0, stretches.FindLastIndex(stretch => stretch.Restarts.ContainsKey(layout.Subject(subject).Facing)));

    private ViewSearch Search(int subject, int camera) =>
        new(stretches, subject, camera, [.. stretches.Skip(FirstStretch(subject)).SelectMany(stretch => stretch.Pictures(camera).ToArray())]);

    private Rotation Viewpoint(int camera, double yawRadians, double timeSeconds) =>
        stretches.CameraPose(camera, timeSeconds).WorldFromCamera.Inverse() * Rotation.AboutY(yawRadians);

    private bool LocateCamera(int camera, int subject)
    {
        var search = Search(subject, camera);
        if (!search.HasEnoughPictures)
            return false;
        var (places, last) = (layout.Camera(camera), stretches[^1].Constants);
        var isStatic = session.Cameras[camera].Motion == CameraMotion.Static;
        var found = search.Search(
            isStatic ? (angles, _) => ViewSearch.WorldFromCamera(angles).Inverse() : (angles, time) => Viewpoint(camera, -angles.X, time),
            isTiltKnown: !isStatic,
            last.Values[places.Delay],
            isDelayKnown: false);
        var rotation = ViewSearch.WorldFromCamera(found.Angles);
        var turnRadians = isStatic ? rotation.AngleTo(last.StaticCamera(camera).WorldFromCamera) : Math.Abs(Wrap(found.Angles.X));
        if (!IsBetter(search, found, camera, turnRadians, placement.CameraIsLocated[camera]))
            return placement.CameraIsLocated[camera];

        List<Restart> restarts = [new(places.Delay, found.DelaySeconds, 0.05)];
        if (isStatic)
        {
            restarts.AddRange(Restart.Of(places.Rotation, rotation.Log(), 0.5));
            restarts.AddRange(Restart.Of(places.Position, search.CameraPosition(rotation, found.DelaySeconds), 2));
        }
        else
        {
            stretches.ForEach(stretch => stretch.Handheld(camera)!.Transform(found.Angles.X, default));
            restarts.AddRange(
                from imu in session.Imus.Index()
                where imu.Item.CameraIndex == camera
                let heading = ConstantLayout.Imu(imu.Index).Heading
                select new Restart(heading, last.Values[heading] + found.Angles.X, 0.5));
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
        var (last, delay, facing) = (stretches[^1].Constants, layout.Camera(camera).Delay, layout.Subject(subject).Facing);
        var isDelayKnown = session.Cameras[camera].Pose is null;
        var found = search.Search((angles, time) => Viewpoint(camera, angles.X, time), isTiltKnown: true, last.Values[delay], isDelayKnown);
        if (!IsBetter(search, found, camera, Math.Abs(Wrap(found.Angles.X)), placement.SubjectIsPlaced[subject]))
            return placement.SubjectIsPlaced[subject];

        var first = FirstStretch(subject);
        foreach (var stretch in stretches.Skip(first))
        {
            stretch.Subject(subject).Transform(found.Angles.X, default);
            stretch.Evidence.Holds[subject] = stretch.Evidence.Holds[subject] is { } hold ? hold with { Anchor = null } : null;
        }

        stretches.Replace(first, [new(facing, last.Values[facing] + found.Angles.X, 0.5)]);
        if (!isDelayKnown)
            stretches.Replace(0, [new(delay, found.DelaySeconds, 0.05)]);
        placement.SubjectIsPlaced[subject] = true;
        placement.Version++;
        return true;
    }

    private bool IsBetter(ViewSearch search, ViewSearch.Found found, int camera, double turnRadians, bool wasFoundBefore)
    {
        var delaySeconds = stretches[^1].Constants.Values[layout.Camera(camera).Delay];
        if (found.ErrorMeters > ViewSearch.AcceptedMeters || !wasFoundBefore)
            return found.ErrorMeters <= ViewSearch.AcceptedMeters;
        return (turnRadians > ClearTurnRadians || Math.Abs(found.DelaySeconds - delaySeconds) > ClearDelaySeconds)
            && found.ErrorMeters < ClearGain * search.Measure((_, time) => Viewpoint(camera, 0, time), delaySeconds);
    }
}
