using System.Runtime.InteropServices;
using System.Text;
using VipLive.Body;

namespace VipLive.Formats;

/// <summary>Writes C3D with a point at each joint centre: floats, millimetres, and Z up as in a lab.</summary>
internal static class C3dWriter
{
    private const int BlockBytes = 512;
    private const byte Signature = 0x50;
    private const byte IntelProcessor = 84;
    private const byte ParameterBlocks = 4;
    private const ushort FirstDataBlock = 2 + ParameterBlocks;
    private const float FloatScale = -1;

    private enum Group : sbyte
    {
        Point = 1, Analog, Trial,
    }

    public static void Write(Clip clip, Stream stream)
    {
        // Sixteen bits count 18 minutes at 60 Hz. Readers find a longer take's length in LONG_FRAMES or ACTUAL_END_FIELD.
        var shortCount = (ushort)Math.Min(clip.Grid.Count, ushort.MaxValue);
        var start = new byte[BlockBytes * (FirstDataBlock - 1)];
        using (var head = new BinaryWriter(new MemoryStream(start)))
        {
            head.Write([2, Signature, .. Bytes<ushort>(Skeleton.JointCount, 0, 1, shortCount, 0), .. Bytes(FloatScale)]);
            head.Write([.. Bytes<ushort>(FirstDataBlock, 0), .. Bytes((float)clip.Grid.RateHz)]);
            head.Seek(BlockBytes, SeekOrigin.Begin);
            head.Write([1, Signature, ParameterBlocks, IntelProcessor]);
            WriteParameters(head, clip.Grid, shortCount);
        }

        stream.Write(start);
        var row = new float[4 * Skeleton.JointCount];
        foreach (var pose in clip.Poses)
        {
            foreach (var (joint, (x, y, z)) in pose.Positions.Index())
            {
                row[4 * joint] = (float)(1000 * x);
                row[4 * joint + 1] = (float)(-1000 * z);
                row[4 * joint + 2] = (float)(1000 * y);
            }
            stream.Write(MemoryMarshal.AsBytes(row.AsSpan()));
        }

        var dataBytes = (long)clip.Grid.Count * row.Length * sizeof(float);
        stream.Write(new byte[(BlockBytes - dataBytes % BlockBytes) % BlockBytes]);
    }

    private static void WriteParameters(BinaryWriter file, FrameGrid grid, ushort shortCount)
    {
        var group = default(Group);
        void Record(string name, int id, byte[] content) =>
            file.Write(
                [(byte)name.Length, (byte)id, .. Encoding.ASCII.GetBytes(name), .. Bytes((short)(content.Length + 3)), .. content, 0]);
        void Begin(Group next) => Record((group = next).ToString().ToUpperInvariant(), -(int)next, []);
        void Parameter(string name, int type, byte[] dimensions, byte[] data) =>
            Record(name, (int)group, [(byte)type, (byte)dimensions.Length, .. dimensions, .. data]);
        void Word(string name, ushort value) => Parameter(name, sizeof(ushort), [], Bytes(value));
        void Real(string name, double value) => Parameter(name, sizeof(float), [], Bytes((float)value));
        void Text(string name, string value) => Parameter(name, -1, [(byte)value.Length], Encoding.ASCII.GetBytes(value));
        void ForEachPoint(string name, Func<Joint, string> text)
        {
            var width = Skeleton.Joints.Max(joint => text(joint).Length);
            var padded = string.Concat(Skeleton.Joints.Select(joint => text(joint).PadRight(width)));
            Parameter(name, -1, [(byte)width, Skeleton.JointCount], Encoding.ASCII.GetBytes(padded));
        }

        Begin(Group.Point);
        Word("USED", Skeleton.JointCount);
        Word("FRAMES", shortCount);
        Real("LONG_FRAMES", grid.Count);
        Word("DATA_START", FirstDataBlock);
        Real("SCALE", FloatScale);
        Real("RATE", grid.RateHz);
        Text("UNITS", "mm");
        Text("X_SCREEN", "+X");
        Text("Y_SCREEN", "+Z");
        ForEachPoint("LABELS", joint => joint.Name());
        ForEachPoint("DESCRIPTIONS", _ => "Joint centre");

        Begin(Group.Analog);
        Word("USED", 0);
        Real("RATE", 0);
        Real("GEN_SCALE", 1);
        Parameter("SCALE", sizeof(float), [0], []);
        Parameter("OFFSET", sizeof(ushort), [0], []);

        Begin(Group.Trial);
        Parameter("ACTUAL_START_FIELD", sizeof(ushort), [2], Bytes(1));
        Parameter("ACTUAL_END_FIELD", sizeof(ushort), [2], Bytes(grid.Count));
    }

    private static byte[] Bytes<T>(params ReadOnlySpan<T> values)
        where T : struct => MemoryMarshal.AsBytes(values).ToArray();
}
