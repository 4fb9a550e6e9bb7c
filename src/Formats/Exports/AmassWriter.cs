using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using VipLive.Body;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>Writes an .npz with the keys of AMASS, whose world is Z-up, and with the skeleton, so that it is of use without SMPL.</summary>
internal static class AmassWriter
{
    private const int PoseValues = 156;
    private const int SharedJoints = 22;
    private const int BetaCount = 16;
    private const int SoftTissueValues = 8;

    // The earliest that a zip file can state. With it, the same result gives the same bytes.
    private static readonly DateTimeOffset NoDate = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private static readonly Rotation ZUpFromYUp = Rotation.YUpFromZUp.Inverse();

    public static void Write(Clip clip, Stream stream)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        void Numbers(string name, int[] shape, params IEnumerable<double[]> rows) => Add(zip, name, "<f8", shape, rows);
        var count = clip.Grid.Count;
        var betas = clip.Shape?.Betas ?? [];
        Numbers("poses", [count, PoseValues], clip.Poses.Select(AxisAngles));

        // SMPL turns about its rest pelvis, which is off its origin, and then adds trans.
        var restPelvis = clip.Shape?.RestPelvis ?? default;
        var translations = new List<Vector3D>(count);
        Numbers("joint_positions", [count, Skeleton.JointCount, 3], clip.Poses.Select(pose =>
        {
            translations.Add(ZUpFromYUp * pose.Positions[0] - restPelvis);
            return Flatten(pose.Positions.Select(position => ZUpFromYUp * position));
        }));
        Numbers("trans", [count, 3], Flatten(translations));
        Numbers("betas", [Math.Max(BetaCount, betas.Count)], [.. betas], new double[Math.Max(0, BetaCount - betas.Count)]);
        Numbers("dmpls", [count, SoftTissueValues], Enumerable.Repeat(new double[SoftTissueValues], count));
        Numbers("mocap_framerate", [], [[clip.Grid.RateHz]]);
        Numbers("mocap_frame_rate", [], [[clip.Grid.RateHz]]);
        Numbers("start_time", [], [[clip.Grid.StartSeconds]]);
        Numbers("joint_offsets", [Skeleton.JointCount, 3], Flatten([restPelvis, .. clip.Offsets[1..]]));
        Add(zip, "joint_parents", "<i4", [Skeleton.JointCount], [Skeleton.Parents.ToArray()]);
        AddTexts(zip, "joint_names", [Skeleton.JointCount], [.. Skeleton.Joints.Select(Skeleton.Name)]);
        AddTexts(zip, "gender", [], ["neutral"]);
    }

    private static double[] AxisAngles(Pose pose)
    {
        var row = new double[PoseValues];
        foreach (var joint in Skeleton.Joints[..SharedJoints])
            (joint == Joint.Pelvis ? ZUpFromYUp * pose.WorldFrom(joint) : pose.ParentFrom(joint)).Log().Write(row.AsSpan(3 * (int)joint));
        return row;
    }

    private static double[] Flatten(IEnumerable<Vector3D> vectors) => MemoryMarshal.Cast<Vector3D, double>(vectors.ToArray()).ToArray();

    private static void AddTexts(ZipArchive zip, string name, int[] shape, string[] texts)
    {
        var width = texts.Max(text => text.Length);
        Add(zip, name, Invariant($"<U{width}"), shape, texts.Select(text => Encoding.UTF32.GetBytes(text.PadRight(width, '\0'))));
    }

    private static void Add<T>(ZipArchive zip, string name, string type, int[] shape, IEnumerable<T[]> rows)
        where T : struct
    {
        var entry = zip.CreateEntry($"{name}.npy", CompressionLevel.Fastest);
        entry.LastWriteTime = NoDate;
        using var file = new BufferedStream(entry.Open(), 64 * 1024);

        // NumPy's version 1.0: ten bytes, then a Python dictionary on a line that pads the header to a multiple of 64.
        var sizes = string.Concat(shape.Select(size => Invariant($"{size},")));
        var header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({sizes}), }}".PadRight(128 - 11) + '\n';
        file.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
        foreach (var row in rows)
            file.Write(MemoryMarshal.AsBytes(row.AsSpan()));
    }
}
