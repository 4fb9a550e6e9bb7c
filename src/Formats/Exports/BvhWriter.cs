using VipLive.Body;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>Writes BVH: centimetres, Y up, a T-pose at rest.</summary>
internal static class BvhWriter
{
    private const double CentimetersPerMeter = 100;
    private const string Turns = "Zrotation Xrotation Yrotation";
    private const string ShiftsAndTurns = $"6 Xposition Yposition Zposition {Turns}";

    public static void Write(Clip clip, Stream stream)
    {
        using var file = CsvText.Writer(stream);
        List<Joint> order = [];
        file.WriteLine("HIERARCHY");
        Declare(file, clip, Joint.Pelvis, "", order);
        file.WriteLine(Invariant($"MOTION\nFrames: {clip.Grid.Count}\nFrame Time: {1 / clip.Grid.RateHz:F10}"));

        var angles = new EulerAngles[Skeleton.JointCount];
        foreach (var pose in clip.Poses)
        {
            var pelvis = pose.Positions[0] * CentimetersPerMeter;
            file.WriteNumber(pelvis.X, "F4");
            file.WriteCells(' ', "F4", pelvis.Y, pelvis.Z);
            foreach (var joint in order)
            {
                if (clip.Stretching.Contains(joint))
                {
                    WriteLength(file, pose.Offset(joint) - clip.Offsets[(int)joint]);
                    file.Write(" 0 0 0");
                }

                var (z, x, y) = angles[(int)joint] = EulerAngles.Of(pose.ParentFrom(joint)).NearestTo(angles[(int)joint]);
                file.WriteCells(' ', "F4", double.RadiansToDegrees(z), double.RadiansToDegrees(x), double.RadiansToDegrees(y));
            }

            file.WriteLine();
        }
    }

    /// <remarks>
    /// Some readers add a joint's position channels to its offset, and others replace it. Only at a zero offset do they agree, so the
    /// root has none, and a change of length gets a joint of its own.
    /// </remarks>
    private static void Declare(TextWriter file, Clip clip, Joint joint, string indent, List<Joint> order)
    {
        var outer = indent.Length;
        void Open(string title, Vector3D offset, string? channels)
        {
            file.Write($"{indent}{title}\n{indent}{{\n{indent}\tOFFSET");
            WriteLength(file, offset);
            indent += '\t';
            file.WriteLine(channels is null ? "" : $"\n{indent}CHANNELS {channels}");
        }

        order.Add(joint);
        if (clip.Stretching.Contains(joint))
            Open($"JOINT {clip.NameOf(joint)}_stretch", Vector3D.Zero, ShiftsAndTurns);
        var isRoot = joint == Joint.Pelvis;
        Open($"{(isRoot ? "ROOT" : "JOINT")} {clip.NameOf(joint)}", clip.Offsets[(int)joint], isRoot ? ShiftsAndTurns : $"3 {Turns}");
        var children = Skeleton.Joints.Skip(1).Where(child => child.Parent() == joint).ToList();
        foreach (var child in children)
            Declare(file, clip, child, indent, order);
        if (children.Count == 0)
            Open("End Site", Mannequin.Tip(joint, clip.Proportions), null);
        for (var depth = indent.Length - 1; depth >= outer; depth--)
            file.WriteLine($"{indent[..depth]}}}");
    }

    private static void WriteLength(TextWriter file, Vector3D meters) =>
        file.WriteCells(' ', "F4", meters.X * CentimetersPerMeter, meters.Y * CentimetersPerMeter, meters.Z * CentimetersPerMeter);
}
