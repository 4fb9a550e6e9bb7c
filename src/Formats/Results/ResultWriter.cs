using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Streams the poses, angles and assignments of a result. They appear when the staged folder is committed.</summary>
internal sealed class ResultWriter
{
    private readonly Session session;
    private readonly TextWriter assignments;
    private readonly (TextWriter File, Rotation[] Previous)[] subjects;
    private readonly AnglesWriter[] angles;

    /// <param name="stream">The folder within the output: <c>refined</c>, <c>live</c> or <c>smoothed</c>.</param>
    public ResultWriter(StagedFolder output, string stream, Session session)
    {
        TextWriter Start(string name, IReadOnlyList<string> columns)
        {
            var file = output.CreateText(Path.Combine(stream, name));
            file.WriteLine(string.Join(',', columns));
            return file;
        }

        Ids.RequireFileNames(session.Subjects);
        this.session = session;
        assignments = Start(ResultColumns.AssignmentsFile, ResultColumns.Assignments);
        subjects =
            [.. session.Subjects.Select(subject => (Start($"{subject.Id}.csv", ResultColumns.Poses), new Rotation[Skeleton.JointCount]))];
        angles = [.. session.Subjects.Select(
            subject => new AnglesWriter(output.CreateText(Path.Combine(stream, "angles", $"{subject.Id}.csv"))))];
        foreach (var subject in session.Subjects)
            ShapeFile.Stage(output, stream, subject);
    }

    /// <summary>Writes all of a refinement, with angles that count from how each subject stood.</summary>
    /// <param name="take">The take that was refined, or the first part of the recording.</param>
    public void Write(Take take, Refinement refinement, CancellationToken cancellation)
    {
        foreach (var (subject, poses) in refinement.Poses.Index())
        {
            angles[subject].Standing = StandingPosture.Of(take, refinement, subject);
            foreach (var pose in poses)
            {
                cancellation.ThrowIfCancellationRequested();
                Write(pose);
            }
        }

        Write(refinement.Assignments);
    }

    public void Write(IEnumerable<SubjectPose> poses)
    {
        foreach (var pose in poses)
            Write(pose);
    }

    public void Write(SubjectPose pose)
    {
        var (file, previous) = subjects[pose.SubjectIndex];
        file.WriteNumber(pose.TimeSeconds, "F6");
        for (var joint = 0; joint < Skeleton.JointCount; joint++)
        {
            var position = pose.Pose.Positions[joint];
            var rotation = pose.Pose.WorldFromBone[joint];

            // Both signs are the same rotation, but a tool that interpolates the columns spins the bone where the sign flips.
            var before = previous[joint] == default ? Rotation.Identity : previous[joint];
            if (rotation.W * before.W + rotation.Imaginary.Dot(before.Imaginary) < 0)
                rotation = new(-rotation.W, -rotation.X, -rotation.Y, -rotation.Z);
            previous[joint] = rotation;

            file.WriteCells(',', "F5", position.X, position.Y, position.Z);
            file.WriteCells(',', "F6", rotation.W, rotation.X, rotation.Y, rotation.Z);
        }

        file.WriteLine();
        angles[pose.SubjectIndex].Write(pose);
    }

    public void Write(IEnumerable<Assignment> found)
    {
        foreach (var (camera, frame, detection, subject) in found)
        {
            assignments.WriteLine(FormattableString.Invariant(
                $"{CsvText.Cell(session.Cameras[camera].Id)},{frame},{detection},{CsvText.Cell(session.Subjects[subject].Id)}"));
        }
    }
}
