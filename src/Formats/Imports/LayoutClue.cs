using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Tells the two orders of 25 points apart: only in BODY_25 does point 8 lie midway between points 9 and 12, the hips.</summary>
internal static class LayoutClue
{
    private const int FewestPeople = 10;

    /// <summary>Null if the points are not 25, or do not tell.</summary>
    public static KeypointLayout? Likely(IEnumerable<KeypointFrame> frames)
    {
        var seen = 0;
        var midway = 0;
        foreach (var points in frames.SelectMany(frame => frame.People).Select(person => person.Keypoints))
        {
            if (points.Length != KeypointLayout.Body25.PointCount)
                return null;

            var middle = points[8];
            var right = points[9];
            var left = points[12];
            if (middle.Confidence * right.Confidence * left.Confidence == 0)
                continue;

            var miss = float.Hypot(middle.X - (left.X + right.X) / 2, middle.Y - (left.Y + right.Y) / 2);
            seen++;
            midway += miss <= 5 + 0.25 * float.Hypot(left.X - right.X, left.Y - right.Y) ? 1 : 0;
        }

        return seen < FewestPeople ? null
            : midway > 0.8 * seen ? KeypointLayout.Body25
            : midway < 0.3 * seen ? KeypointLayout.Body25B
            : null;
    }
}
