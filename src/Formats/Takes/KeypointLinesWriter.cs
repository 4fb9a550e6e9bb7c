using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>Writes keypoints as JSON Lines, one picture a line.</summary>
internal static class KeypointLinesWriter
{
    public static void Write(TextWriter writer, IEnumerable<KeypointFrame> frames)
    {
        foreach (var frame in frames)
            writer.WriteLine(Line(frame));
    }

    public static string Line(KeypointFrame frame)
    {
        static string Triple(Keypoint point) => Invariant($"{point.X:0.##},{point.Y:0.##},{point.Confidence:0.##}");
        var people = frame.People.Select(person => $"{{\"keypoints\":[{string.Join(',', person.Keypoints.Select(Triple))}]}}");
        return Invariant($"{{\"time\":{frame.TimeSeconds:F6},\"people\":[{string.Join(',', people)}]}}");
    }
}
