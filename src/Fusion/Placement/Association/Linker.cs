using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;

namespace VipLive.Fusion.Placement.Association;

/// <param name="Track">Numbered from 0 in order of appearance.</param>
/// <param name="IsSure">Whether it is beyond doubt the same person as the track's last detection.</param>
internal readonly record struct Link(int Track, bool IsSure);

/// <summary>
/// Follows people from picture to picture of one camera by their keypoints alone, without knowing who they are.
/// Distances are in units of a person's own spread in the picture, which is about half a metre for a whole body.
/// </summary>
internal sealed class Linker
{
    public const double LongestGapSeconds = 0.4;

    private const double Reach = 0.35;
    private const double ReachPerSecond = 5;
    private const double SureDistance = 0.9;
    private const double FarthestPoint = 3;

    private readonly List<(int Track, Sighting Last)> open = [];
    private readonly List<(double Distance, int Open, int Person)> pairs = [];
    private int trackCount;

    /// <summary>Takes the people of the next picture.</summary>
    public Link[] Follow(Sighting[] people)
    {
        if (people.Length == 0)
            return [];
        var nowSeconds = people[0].TimeSeconds;
        open.RemoveAll(track => nowSeconds - track.Last.TimeSeconds > LongestGapSeconds);
        pairs.Clear();
        for (var track = 0; track < open.Count; track++)
        {
            var gapSeconds = nowSeconds - open[track].Last.TimeSeconds;
            for (var person = 0; person < people.Length; person++)
            {
                if (Distance(open[track].Last, people[person]) is var distance
                    && distance < Reach + ReachPerSecond * gapSeconds)
                {
                    pairs.Add((distance + gapSeconds, track, person));
                }
            }
        }

        pairs.Sort();
        var links = new Link?[people.Length];
        foreach (var (distance, track, person) in pairs)
        {
            if (links[person] is not null || open[track].Last.TimeSeconds == nowSeconds)
                continue;
            var hasRival = pairs.Exists(
                other => other.Open == track != (other.Person == person) && other.Distance < 1.5 * distance + 0.1);
            links[person] = new(open[track].Track, distance < SureDistance && !hasRival);
            open[track] = (open[track].Track, people[person]);
        }

        return [.. links.Select((link, person) => link ?? Begin(people[person]))];
    }

    private static double Distance(Sighting before, Sighting after)
    {
        var count = 0;
        var sumX = 0.0;
        var sumY = 0.0;
        var squares = 0.0;
        foreach (var point in after.Points)
        {
            if (point.Confidence > 0)
            {
                count++;
                sumX += point.X;
                sumY += point.Y;
                squares += point.X * point.X + point.Y * point.Y;
            }
        }

        var spread = Math.Sqrt((squares - (sumX * sumX + sumY * sumY) / count) / count);
        var sum = 0.0;
        var total = 0.0;
        for (var landmark = 0; landmark < Landmarks.Count; landmark++)
        {
            var from = before.Points[landmark];
            var to = after.Points[landmark];
            var mirrored = after.Points[(int)((Landmark)landmark).Mirror()];
            var weight = from.Confidence * to.Confidence;
            if (weight == 0)
                continue;

            // Left and right may have been exchanged in between.
            var squared = (to.X - from.X) * (to.X - from.X) + (to.Y - from.Y) * (to.Y - from.Y);
            if (mirrored.Confidence > 0)
            {
                squared = Math.Min(
                    squared,
                    (mirrored.X - from.X) * (mirrored.X - from.X) + (mirrored.Y - from.Y) * (mirrored.Y - from.Y));
            }
            sum += weight * Math.Min(Math.Sqrt(squared) / spread, FarthestPoint);
            total += weight;
        }

        return total > 1 ? sum / total : double.PositiveInfinity;
    }

    private Link Begin(Sighting person)
    {
        open.Add((trackCount, person));
        return new(trackCount++, IsSure: false);
    }
}
