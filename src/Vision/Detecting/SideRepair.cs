using System.Numerics;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>Undoes BlazePose's exchanges of left and right, by comparison with another figure of the same person.</summary>
internal static class SideRepair
{
    // Limbs that overlap in the picture fit either way round, and are then left alone.
    private const float ClearGain = 0.7f;
    private const float LeastGainInReaches = 0.03f;

    private static readonly Part[] Parts =
    [
        new([Landmark.LeftEye, Landmark.LeftEar], [(1, 4), (2, 5), (3, 6), (7, 8), (9, 10)]),
        new([Landmark.LeftShoulder, Landmark.LeftElbow, Landmark.LeftWrist], [(11, 12), (13, 14), (15, 16), (17, 18), (19, 20), (21, 22)]),
        new([Landmark.LeftHip, Landmark.LeftKnee, Landmark.LeftAnkle], [(23, 24), (25, 26), (27, 28), (29, 30), (31, 32)]),

        // Legs also change sides below hips that are labelled rightly.
        new([Landmark.LeftHip], [(23, 24)]),
    ];

    /// <summary>The figure with each part labelled as in the reference. It is the same object if nothing had to change.</summary>
    public static Figure Match(Figure figure, Figure reference)
    {
        var leastGain = LeastGainInReaches * figure.Reach;
        foreach (var part in Parts)
        {
            var kept = 0f;
            var exchanged = 0f;
            foreach (var landmark in part.Left.Concat(part.Left.Select(Landmarks.Mirror)))
            {
                kept += reference.Confidence(landmark) * Vector2.Distance(reference[landmark], figure[landmark]);
                exchanged += reference.Confidence(landmark) * Vector2.Distance(reference[landmark], figure[landmark.Mirror()]);
            }

            if (exchanged < ClearGain * kept && kept - exchanged > leastGain * part.Left.Length)
                figure = Exchange(figure, part.Pairs);
        }

        return figure;
    }

    private static Figure Exchange(Figure figure, IEnumerable<(int Left, int Right)> pairs)
    {
        Keypoint[] points = [.. figure.Points];
        foreach (var (left, right) in pairs)
            (points[left], points[right]) = (points[right], points[left]);
        return figure with { Points = points };
    }

    /// <param name="Left">The landmarks that are compared, with their mirrors.</param>
    /// <param name="Pairs">The BlazePose points that change sides together.</param>
    private sealed record Part(Landmark[] Left, (int Left, int Right)[] Pairs);
}
