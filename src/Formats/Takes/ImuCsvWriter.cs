using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Writes VipLive's own IMU table.</summary>
internal static class ImuCsvWriter
{
    private const string Header = "time,qw,qx,qy,qz,ax,ay,az";

    public static bool Wrote(FileHead head) => head.Lines is [Header, ..];

    /// <param name="samples">Each with its acceleration.</param>
    public static void Write(TextWriter writer, ReadOnlySpan<ImuSample> samples)
    {
        writer.WriteLine(Header);
        foreach (var (seconds, turn, specificForce) in samples)
        {
            var force = specificForce!.Value;
            writer.WriteNumber(seconds, "F6");
            writer.WriteCells(',', "F6", turn.W, turn.X, turn.Y, turn.Z, force.X, force.Y, force.Z);
            writer.WriteLine();
        }
    }
}
