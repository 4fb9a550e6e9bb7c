using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

internal readonly record struct TimedPose(double TimeSeconds, Pose Pose);

/// <summary>A row of <c>assignments.csv</c>, with ids where <see cref="Assignment"/> has indices.</summary>
internal readonly record struct NamedAssignment(string Camera, long Frame, int Detection, string Subject);

/// <summary>Reads result files, and truth files of the same shape.</summary>
internal static class ResultReader
{
    /// <summary>The pose files in a result folder, by subject id, in order of id.</summary>
    public static IReadOnlyList<(string SubjectId, string Path)> FindSubjects(string folder)
    {
        if (!Directory.Exists(folder))
            throw new InputException(new(folder), "This folder does not exist.", "Check the path.");

        return [.. Directory.EnumerateFiles(folder, "*.csv")
            .Where(path => !IsAssignments(path) && !Path.GetFileName(path).StartsWith('.'))
            .Order(StringComparer.Ordinal)
            .Select(path => (Path.GetFileNameWithoutExtension(path), path))];
    }

    public static bool IsAssignments(string path) =>
        $".{Path.GetFileName(path)}".EndsWith($".{ResultColumns.AssignmentsFile}", StringComparison.OrdinalIgnoreCase);

    /// <summary>One subject's poses, read as they are asked for.</summary>
    public static IEnumerable<TimedPose> ReadPoses(string path)
    {
        using var file = TextFile.Open(path);
        using var table = OpenPoses(file);
        foreach (var row in Rows(table, ResultColumns.Poses))
        {
            var pose = new Pose(new Rotation[Skeleton.JointCount], new Vector3D[Skeleton.JointCount]);
            for (var joint = 0; joint < Skeleton.JointCount; joint++)
            {
                var cells = row.AsSpan(1 + 7 * joint);
                var rotation = new Rotation(cells[3], cells[4], cells[5], cells[6]);
                if (Math.Abs(rotation.Norm - 1) > 0.1)
                    throw new InputException(table.Location, "A quaternion in this row is not of length 1.", "Write the result again.");
                pose.Positions[joint] = Vector3D.Read(cells);
                pose.WorldFromBone[joint] = rotation.Normalized();
            }

            yield return new(row[0], pose);
        }
    }

    /// <param name="joints">The joints to read. Null: all that the file has.</param>
    public static JointPaths ReadPositions(string path, IReadOnlyList<Joint>? joints = null)
    {
        using var file = TextFile.Open(path);
        using var table = OpenPoses(file);
        joints ??= [.. Skeleton.Joints.Where(joint => ResultColumns.Position(joint).Any(table.Has))];
        var paths = new JointPaths(joints) { Location = new(path) };
        foreach (var row in Rows(table, [ResultColumns.Time, .. paths.Joints.SelectMany(ResultColumns.Position)]))
        {
            paths.Times.Add(row[0]);
            paths.Frames.Add([.. Enumerable.Range(0, paths.Joints.Count).Select(joint => Vector3D.Read(row.AsSpan(1 + 3 * joint)))]);
        }

        return paths;
    }

    public static IEnumerable<NamedAssignment> ReadAssignments(string path)
    {
        using var file = TextFile.Open(path);
        using var table = CsvTable.Open(file, [.. ResultColumns.Assignments]);
        var columns = ResultColumns.Assignments.Select(table.Column).ToArray();
        while (table.MoveNext())
        {
            var frame = table.Number(columns[1]);
            var detection = table.Number(columns[2]);
            if (!double.IsInteger(frame) || !double.IsInteger(detection))
                throw new InputException(table.Location, "frame and detection must be whole numbers.", "Correct the row.");
            yield return new(table.Name(columns[0]), (long)frame, (int)detection, table.Name(columns[3]));
        }
    }

    private static CsvTable OpenPoses(TextFile file) => CsvTable.Open(file, [ResultColumns.Time, .. ResultColumns.Position(Joint.LeftHip)]);

    /// <summary>The named cells of each row, time first, in an array that the next row overwrites.</summary>
    private static IEnumerable<double[]> Rows(CsvTable table, IReadOnlyList<string> names)
    {
        var columns = names.Select(table.Column).ToArray();
        var row = new double[columns.Length];
        for (var before = double.NegativeInfinity; table.MoveNext(); before = row[0])
        {
            for (var index = 0; index < row.Length; index++)
            {
                if (!double.IsFinite(row[index] = table.Number(columns[index])))
                    throw new InputException(table.Location, $"{names[index]} is missing or not finite.", "Every row needs a whole pose.");
            }

            if (row[0] <= before)
            {
                throw new InputException(
                    table.Location, "Time does not advance in this row.", "Sort the rows by time, and remove repeats.");
            }

            yield return row;
        }
    }
}
