using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using VipLive.Body;

namespace VipLive.Formats;

/// <summary>
/// Writes C3D with a point at each joint centre, and the feet's events: floats, millimetres, and Z up as in a lab.
/// </summary>
internal static class C3dWriter
{
    private const int BlockBytes = 512;
    private const byte Signature = 0x50;
    private const byte IntelProcessor = 84;

    // A parameter's dimension is one byte.
    private const int MostEvents = byte.MaxValue;
    private const float FloatScale = -1;

    private enum Group : sbyte
    {
        Point = 1, Analog, Trial, EventContext, Event,
    }

    public static void Write(Clip clip, Stream stream)
    {
        // Sixteen bits count 18 minutes at 60 Hz. Readers find a longer take's length in LONG_FRAMES or ACTUAL_END_FIELD.
        var shortCount = (ushort)Math.Min(clip.Grid.Count, ushort.MaxValue);
        List<FootEvent> events = [.. Events(clip).Take(MostEvents)];

        // The parameters say where the data starts, which is after them. They have a head, and end in zeros.
        var parameterBlocks = (byte)((8 + Parameters(clip.Grid, shortCount, 0, events).Length) / BlockBytes + 1);
        var firstDataBlock = (ushort)(2 + parameterBlocks);
        var start = new byte[BlockBytes * (firstDataBlock - 1)];
        using (var head = new BinaryWriter(new MemoryStream(start)))
        {
            head.Write([2, Signature, .. Bytes<ushort>(Skeleton.JointCount, 0, 1, shortCount, 0), .. Bytes(FloatScale)]);
            head.Write([.. Bytes<ushort>(firstDataBlock, 0), .. Bytes((float)clip.Grid.RateHz)]);
            head.Seek(BlockBytes, SeekOrigin.Begin);
            head.Write([1, Signature, parameterBlocks, IntelProcessor]);
            head.Write(Parameters(clip.Grid, shortCount, firstDataBlock, events));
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

    public static IEnumerable<string> Notes(Clip clip)
    {
        if (Events(clip).ElementAtOrDefault(MostEvents) is { } first)
        {
            yield return FormattableString.Invariant(
                $"A C3D holds {MostEvents} events, so it has none from {first.Seconds:0.0} s on.");
        }
    }

    /// <summary>In order of time, which counts from the first frame.</summary>
    private static IEnumerable<FootEvent> Events(Clip clip) =>
        from swing in clip.Swings
        from isStrike in (bool[])[false, true]
        let time = isStrike ? swing.Air.EndSeconds : swing.Air.StartSeconds
        where time >= clip.Grid.StartSeconds && time <= clip.Grid[clip.Grid.Count - 1]
        orderby time
        select new FootEvent(swing.IsLeft, isStrike, time - clip.Grid.StartSeconds);

    private static byte[] Parameters(FrameGrid grid, ushort shortCount, ushort firstDataBlock, List<FootEvent> events)
    {
        using var file = new MemoryStream();
        var group = default(Group);
        void Record(string name, int id, byte[] content) =>
            file.Write(
                [(byte)name.Length, (byte)id, .. Encoding.ASCII.GetBytes(name), .. Bytes((short)(content.Length + 3)), .. content, 0]);
        void Begin(Group next) =>
            Record(JsonNamingPolicy.SnakeCaseUpper.ConvertName((group = next).ToString()), -(int)next, []);
        void Parameter(string name, int type, byte[] dimensions, byte[] data) =>
            Record(name, (int)group, [(byte)type, (byte)dimensions.Length, .. dimensions, .. data]);
        void Word(string name, ushort value) => Parameter(name, sizeof(ushort), [], Bytes(value));
        void Real(string name, double value) => Parameter(name, sizeof(float), [], Bytes((float)value));
        void Text(string name, string value) => Parameter(name, -1, [(byte)value.Length], Encoding.ASCII.GetBytes(value));
        void Words(string name, ushort[] values) =>
            Parameter(name, sizeof(ushort), [(byte)values.Length], Bytes<ushort>(values));
        void Texts(string name, string[] texts)
        {
            var width = texts.Max(text => text.Length);
            var padded = string.Concat(texts.Select(text => text.PadRight(width)));
            Parameter(name, -1, [(byte)width, (byte)texts.Length], Encoding.ASCII.GetBytes(padded));
        }

        Begin(Group.Point);
        Word("USED", Skeleton.JointCount);
        Word("FRAMES", shortCount);
        Real("LONG_FRAMES", grid.Count);
        Word("DATA_START", firstDataBlock);
        Real("SCALE", FloatScale);
        Real("RATE", grid.RateHz);
        Text("UNITS", "mm");
        Text("X_SCREEN", "+X");
        Text("Y_SCREEN", "+Z");
        Texts("LABELS", [.. Skeleton.Joints.Select(joint => joint.Name())]);
        Texts("DESCRIPTIONS", [.. Skeleton.Joints.Select(_ => "Joint centre")]);

        Begin(Group.Analog);
        Word("USED", 0);
        Real("RATE", 0);
        Real("GEN_SCALE", 1);
        Parameter("SCALE", sizeof(float), [0], []);
        Parameter("OFFSET", sizeof(ushort), [0], []);

        Begin(Group.Trial);
        Parameter("ACTUAL_START_FIELD", sizeof(ushort), [2], Bytes(1));
        Parameter("ACTUAL_END_FIELD", sizeof(ushort), [2], Bytes(grid.Count));
        if (events.Count == 0)
            return file.ToArray();

        // With the names that Vicon gives them, which gait software looks for.
        Begin(Group.EventContext);
        Word("USED", 2);
        Texts("LABELS", ["Left", "Right"]);
        Texts("DESCRIPTIONS", ["Left side", "Right side"]);

        Begin(Group.Event);
        Word("USED", (ushort)events.Count);
        Texts("CONTEXTS", [.. events.Select(each => each.IsLeft ? "Left" : "Right")]);
        Texts("LABELS", [.. events.Select(each => each.IsStrike ? "Foot Strike" : "Foot Off")]);
        Texts("DESCRIPTIONS", [.. events.Select(_ => "From motion")]);
        Texts("SUBJECTS", [.. events.Select(_ => " ")]);
        Words("ICON_IDS", [.. events.Select(each => (ushort)(each.IsStrike ? 1 : 2))]);
        Words("GENERIC_FLAGS", new ushort[events.Count]);
        float[] minutesAndSeconds =
            [.. events.SelectMany(each => new[] { (int)(each.Seconds / 60), (float)(each.Seconds % 60) })];
        Parameter("TIMES", sizeof(float), [2, (byte)events.Count], Bytes<float>(minutesAndSeconds));
        return file.ToArray();
    }

    private static byte[] Bytes<T>(params ReadOnlySpan<T> values)
        where T : struct => MemoryMarshal.AsBytes(values).ToArray();

    private sealed record FootEvent(bool IsLeft, bool IsStrike, double Seconds);
}
