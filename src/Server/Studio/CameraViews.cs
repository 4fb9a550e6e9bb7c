using Google.Protobuf;
using VipLive.Body;
using VipLive.Realtime;
using VipLive.Realtime.Watching;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>
/// What each camera sees, for one client: its picture, the people in it, and the solved skeletons over them.
/// </summary>
internal sealed class CameraViews(
    LivePipeline pipeline, RecentSightings sightings, Func<int, CameraSnapshot?> snapshotOf)
{
    private const double NearestMeters = 0.1;

    private readonly KeypointFrame?[] sent = new KeypointFrame?[pipeline.Session.Cameras.Count];
    private readonly CameraSnapshot?[] held = new CameraSnapshot?[pipeline.Session.Cameras.Count];

    /// <summary>The views that this client has not had yet.</summary>
    public IEnumerable<V1.CameraView> Fresh()
    {
        for (var camera = 0; camera < sent.Length; camera++)
        {
            // A picture is held for one round, by which time the tracker has said who is in it.
            var snapshot = held[camera];
            var latest = snapshotOf(camera);
            held[camera] = latest;
            var frame = latest is null
                ? sightings.SettledPicture(camera)
                : sightings.Picture(camera, snapshot?.Frame.Index ?? -1);
            if (frame is not null && !ReferenceEquals(frame, sent[camera]))
                yield return Describe(camera, sent[camera] = frame, latest is null ? null : snapshot);
        }
    }

    private static IEnumerable<float> CocoPoints(Detection person, KeypointLayout layout) => Enumerable
        .Range(0, KeypointLayout.Coco17.PointCount)
        .Select(landmark => person.Keypoints[layout.IndexOf((Landmark)landmark)])
        .SelectMany(point => new[] { point.X, point.Y, point.Confidence });

    private static IEnumerable<float> Project(Pose pose, CameraCalibration camera) => pose.Positions
        .Select(camera.Pose.ToCamera)
        .Select(point => point.Z > NearestMeters ? camera.Lens.Project(point) : (X: double.NaN, Y: double.NaN))
        .SelectMany(pixel => new[] { (float)pixel.X, (float)pixel.Y });

    private V1.CameraView Describe(int camera, KeypointFrame frame, CameraSnapshot? snapshot)
    {
        var session = pipeline.Session;
        var settings = pipeline.Session.Cameras[camera];
        var view = new V1.CameraView
        {
            CameraId = settings.Id,
            WidthPixels = (uint)(settings.Size?.Width ?? 0),
            HeightPixels = (uint)(settings.Size?.Height ?? 0),
            Jpeg = snapshot is null ? ByteString.Empty : UnsafeByteOperations.UnsafeWrap(snapshot.Jpeg),
        };
        foreach (var (person, subject) in frame.People.Zip(sightings.SubjectsIn(camera, frame)))
        {
            var id = subject is { } index ? session.Subjects[index].Id : "";
            view.People.Add(new V1.SeenPerson { SubjectId = id, Keypoints = { CocoPoints(person, settings.Layout) } });
        }

        if (pipeline.Status.Tracker.Calibration.Cameras[camera] is { } located)
        {
            view.Skeletons.Add(
                sightings.PosesAt(frame.TimeSeconds - located.DelaySeconds)
                    .Select(pose => new V1.ProjectedSkeleton
                    {
                        SubjectId = session.Subjects[pose.SubjectIndex].Id,
                        Joints = { Project(pose.Pose, located) },
                    }));
        }

        return view;
    }
}
