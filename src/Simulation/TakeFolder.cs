using VipLive.Body;
using VipLive.Formats;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Simulation;

/// <summary>Writes a scene as the plain files that users bring, with its truth beside them.</summary>
internal static class TakeFolder
{
    private static readonly Joint[] ScoredJoints =
    [
        Joint.LeftHip, Joint.RightHip, Joint.LeftKnee, Joint.RightKnee, Joint.LeftAnkle, Joint.RightAnkle,
        Joint.LeftShoulder, Joint.RightShoulder, Joint.LeftElbow, Joint.RightElbow, Joint.LeftWrist, Joint.RightWrist,
    ];

    /// <summary>Writes the session file, the sensors' folders and truth/, and returns the session file's path.</summary>
    public static string WriteTake(this Scene scene, string folder, double seconds, string sessionName = "session")
    {
        var session = scene.Session;
        foreach (var (index, imu) in session.Imus.Index())
        {
            var hasAcceleration = scene.ImuSamples(index).Take(1).All(sample => sample.SpecificForce is not null);
            var rows = scene.ImuSamples(index).TakeWhile(sample => sample.TimeSeconds < seconds).Select(Row);
            Write(folder, SessionText.FileOf(imu), rows.Prepend(hasAcceleration ? "time,qw,qx,qy,qz,ax,ay,az" : "time,qw,qx,qy,qz"));
        }

        foreach (var (index, tracker) in session.Trackers.Index())
        {
            var rows = scene.TrackerSamples(index).TakeWhile(sample => sample.TimeSeconds < seconds).Select(Row);
            Write(folder, SessionText.FileOf(tracker), rows.Prepend("time,x,y,z,qw,qx,qy,qz"));
        }

        foreach (var (index, camera) in session.Cameras.Index())
        {
            var frames = scene.KeypointFrames(index).TakeWhile(frame => frame.TimeSeconds < seconds);
            Write(folder, SessionText.FileOf(camera), frames.Select(KeypointLinesWriter.Line));
        }

        WriteTruth(scene, folder, seconds);
        return scene.WriteSession(folder, sessionName);
    }

    /// <summary>
    /// Writes the session file alone, and returns its path. A sensor's data does not depend on the other sensors, so a
    /// scene with fewer of them can share the files of the full one.
    /// </summary>
    public static string WriteSession(this Scene scene, string folder, string sessionName)
    {
        var session = scene.Session;
        if (session.Cameras.Any(camera => camera.Pose is not null))
            Write(folder, SessionText.CalibrationFile, SessionText.CalibrationLines(session));
        return Write(folder, sessionName + ".toml", SessionText.Lines(session));
    }

    private static void WriteTruth(Scene scene, string folder, double seconds)
    {
        var header = "time," + string.Join(',', ScoredJoints.SelectMany(joint => "xyz".Select(axis => $"{joint.Name()}_{axis}")));
        foreach (var subject in scene.Subjects)
        {
            string RowAt(double time)
            {
                var points = ScoredJoints.Select(subject.Motion.PoseAt(time).Position);
                return Invariant($"{time:F6},")
                    + string.Join(',', points.Select(point => Invariant($"{point.X:F5},{point.Y:F5},{point.Z:F5}")));
            }

            var frames = Enumerable.Range(0, (int)Math.Ceiling(seconds * scene.RateHz));
            Write(folder, $"truth/{subject.Id}.csv", frames.Select(frame => RowAt(frame / scene.RateHz)).Prepend(header));
        }

        // Only where there is a choice to get wrong.
        if (scene.Cameras.Count > 0 && scene.Subjects.Count + scene.Bystanders.Count > 1)
        {
            var rows = scene.TrueAssignments(seconds).Select(row =>
                Invariant(
                    $"{scene.Cameras[row.CameraIndex].Id},{row.FrameIndex},{row.DetectionIndex},{scene.Subjects[row.SubjectIndex].Id}"));
            Write(folder, "truth/cameras.assignments.csv", rows.Prepend("camera,frame,detection,subject"));
        }
    }

    private static string Row(ImuSample sample)
    {
        var (w, x, y, z) = sample.ZUpFromSensor;
        return Invariant($"{sample.TimeSeconds:F6},{w:F6},{x:F6},{y:F6},{z:F6}")
            + (sample.SpecificForce is { } force ? Invariant($",{force.X:F3},{force.Y:F3},{force.Z:F3}") : "");
    }

    private static string Row(TrackerSample sample)
    {
        var (x, y, z) = sample.Position;
        var (w, i, j, k) = sample.WorldFromDevice;
        return Invariant($"{sample.TimeSeconds:F6},{x:F5},{y:F5},{z:F5},{w:F6},{i:F6},{j:F6},{k:F6}");
    }

    private static string Write(string folder, string relativePath, IEnumerable<string> lines)
    {
        var path = Path.GetFullPath(Path.Combine(folder, relativePath));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllLines(path, lines);
        return path;
    }
}
