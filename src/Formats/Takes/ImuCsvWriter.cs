using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Writes VipLive's own IMU table.</summary>
internal static class ImuCsvWriter
{
    /// <param name="samples">Each with its acceleration.</param>
    public static void Write(TextWriter writer, ReadOnlySpan<ImuSample> samples)
    {
        writer.WriteLine("time,qw,qx,qy,qz,ax,ay,az");
        foreach (var (seconds, turn, specificForce) in samples)
        {
            var force = specificForce!.Value;
            writer.WriteNumber(seconds, "F6");
            writer.WriteCells(',', "F6", turn.W, turn.X, turn.Y, turn.Z, force.X, force.Y, force.Z);
            writer.WriteLine();
        }
    }
}
