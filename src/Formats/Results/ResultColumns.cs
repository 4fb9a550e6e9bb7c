using VipLive.Body;

namespace VipLive.Formats;

/// <summary>The names in a result folder.</summary>
internal static class ResultColumns
{
    public const string AssignmentsFile = "assignments.csv";
    public const string Time = "time";

    public static IReadOnlyList<string> Assignments { get; } = ["camera", "frame", "detection", "subject"];

    public static IReadOnlyList<string> Poses { get; } =
        [Time, .. Skeleton.Joints.SelectMany(joint => Position(joint).Concat(Rotation(joint)))];

    public static IEnumerable<string> Position(Joint joint) => "xyz".Select(axis => $"{joint.Name()}_{axis}");

    private static IEnumerable<string> Rotation(Joint joint) => "wxyz".Select(part => $"{joint.Name()}_q{part}");
}
