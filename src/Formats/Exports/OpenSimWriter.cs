using VipLive.Body;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>Writes OpenSim's marker and motion files. Both keep the result's Y-up world and its clock.</summary>
internal static class OpenSimWriter
{
    private static readonly string[] PelvisColumns =
        ["pelvis_tilt", "pelvis_list", "pelvis_rotation", "pelvis_tx", "pelvis_ty", "pelvis_tz"];
    private static readonly string[] TrunkColumns = ["lumbar_extension", "lumbar_bending", "lumbar_rotation"];

    private static readonly string[] SideColumns =
    [
        "hip_flexion", "hip_adduction", "hip_rotation", "knee_angle", "knee_adduction", "knee_rotation", "ankle_angle", "subtalar_angle",
        "arm_flex", "arm_add", "arm_rot", "elbow_flex", "pro_sup",
    ];

    /// <summary>TRC, with a marker at each joint centre.</summary>
    public static void WriteMarkers(Clip clip, Stream stream) => WriteMarkers(
        clip, stream, [.. Skeleton.Joints.Select(joint => joint.Name())], clip.Poses.Select(pose => pose.Positions));

    public static void WriteMarkers(
        Clip clip, Stream stream, IReadOnlyList<string> names, IEnumerable<Vector3D[]> frames)
    {
        using var file = CsvText.Writer(stream);
        var rate = Invariant($"{clip.Grid.RateHz:0.0#######}");
        var count = clip.Grid.Count;
        file.WriteLine($"PathFileType\t4\t(X/Y/Z)\t{HeaderWord(clip.Name)}.trc");
        file.WriteLine("DataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits\tOrigDataRate\tOrigDataStartFrame\tOrigNumFrames");
        file.WriteLine(Invariant($"{rate}\t{rate}\t{count}\t{names.Count}\tm\t{rate}\t1\t{count}"));
        file.WriteLine("Frame#\tTime" + string.Concat(names.Select(name => $"\t{name}\t\t")));
        file.WriteLine("\t" + string.Concat(
            Enumerable.Range(1, names.Count).Select(marker => Invariant($"\tX{marker}\tY{marker}\tZ{marker}"))));
        file.WriteLine();
        foreach (var (frame, markers) in frames.Index())
        {
            file.WriteNumber(frame + 1, "F0");
            file.WriteCells('\t', "F6", clip.Grid[frame]);
            foreach (var (x, y, z) in markers)
                file.WriteCells('\t', "F5", x, y, z);
            file.WriteLine();
        }
    }

    /// <summary>MOT, with the coordinates of the full-body gait models. Knee flexion is positive.</summary>
    public static void WriteMotion(Clip clip, Stream stream)
    {
        using var file = CsvText.Writer(stream);
        static IEnumerable<string> Side(char side) => SideColumns.Select(name => $"{name}_{side}");
        WriteMotionHead(file, clip, [.. PelvisColumns, .. TrunkColumns, .. Side('r'), .. Side('l')]);
        var pelvis = default(EulerAngles);
        foreach (var (frame, pose) in clip.Poses.Index())
        {
            // The models face +X when their pelvis angles are zero, and ours faces +Z.
            pelvis = EulerAngles.Of(AnatomicalFrames.WorldFrom(pose, Joint.Pelvis)).Unwrapped(pelvis);
            var angles = new JointAngles(pose);
            var (x, y, z) = pose.Positions[0];
            file.WriteNumber(clip.Grid[frame], "F6");
            WriteAngles(file, pelvis);
            file.WriteCells('\t', "F5", x, y, z);
            WriteAngles(file, EulerAngles.Of(AnatomicalFrames.PelvisFromThorax(pose)));
            foreach (var isLeft in (ReadOnlySpan<bool>)[false, true])
            {
                var hip = JointAngles.IndexOf(LimbAngle.HipFlexion, isLeft);
                var end = JointAngles.IndexOf(LimbAngle.AnkleRotation, isLeft);
                file.WriteCells('\t', "F4", angles.Degrees[hip..end]);
                WriteAngles(file, EulerAngles.Of(AnatomicalFrames.Arm(pose, isLeft).ThoraxFromHumerus));
                file.WriteCells('\t', "F4", angles[LimbAngle.ElbowFlexion, isLeft], angles[LimbAngle.ElbowPronation, isLeft]);
            }

            file.WriteLine();
        }
    }

    public static void WriteMotionHead(TextWriter file, Clip clip, IReadOnlyList<string> coordinates)
    {
        file.WriteLine(Invariant($"Coordinates\nversion=1\nnRows={clip.Grid.Count}\nnColumns={1 + coordinates.Count}"));
        file.WriteLine("inDegrees=yes\nendheader");
        file.WriteLine(string.Join('\t', ["time", .. coordinates]));
    }

    /// <summary>Readers split the header at any white space.</summary>
    private static string HeaderWord(string name) => string.Concat(name.Select(letter => char.IsWhiteSpace(letter) ? '_' : letter));

    private static void WriteAngles(TextWriter file, EulerAngles angles) => file.WriteCells(
        '\t', "F4", double.RadiansToDegrees(angles.Z), double.RadiansToDegrees(angles.X), double.RadiansToDegrees(angles.Y));
}
