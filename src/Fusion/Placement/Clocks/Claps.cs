using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Clocks;

/// <summary>
/// Finds claps on either clock: an impact on both wrists' sensors at once, and wrists that rush together in a picture.
/// </summary>
internal static class Claps
{
    private const double TogetherSeconds = 0.04;
    private const double RushSeconds = 0.4;

    // The distance between the wrists, in lengths of the trunk.
    private const double Closed = 0.45;
    private const double Open = 1;

    /// <summary>On the IMUs' clock.</summary>
    public static IEnumerable<double> Felt(Take take, int subject, double leastMetersPerSecondSquared)
    {
        List<double> Impacts(params Segment[] segments) =>
        [
            .. from imu in take.Session.Imus.Index()
               where imu.Item.SubjectIndex == subject && segments.Contains(imu.Item.Segment)
               from sample in take.ImuSamples[imu.Index]
               where sample.SpecificForce?.Length
                   > ImuSample.GravityMetersPerSecondSquared + leastMetersPerSecondSquared
               orderby sample.TimeSeconds
               select sample.TimeSeconds,
        ];
        static bool IsNear(List<double> times, double time) =>
            times.BinarySearch(time - TogetherSeconds) is var found
                && (found >= 0 || (~found < times.Count && times[~found] < time + TogetherSeconds));

        // A landing test both wrists too, but the trunk with them.
        var right = Impacts(Segment.RightForearm, Segment.RightHand);
        var trunk = Impacts(Segment.Pelvis, Segment.Chest);
        return Firsts(
            Impacts(Segment.LeftForearm, Segment.LeftHand).Where(time => IsNear(right, time) && !IsNear(trunk, time)));
    }

    /// <summary>On the camera's clock.</summary>
    public static IEnumerable<double> Seen(KeypointLayout layout, KeypointFrame[] pictures)
    {
        var hands = Array.ConvertAll(
            pictures, picture => picture.People.Select(person => Hands.Of(layout, person)).OfType<Hands>().ToArray());
        bool WereOpen(int index, Hands now)
        {
            var first = Stamps.CountUpTo<KeypointFrame>(pictures, pictures[index].TimeSeconds - RushSeconds);
            for (var earlier = first; earlier < index; earlier++)
            {
                if (Array.Exists(
                    hands[earlier], then => then.Gap > Open && (then.Hips - now.Hips).Length < now.TrunkPixels / 2))
                {
                    return true;
                }
            }

            return false;
        }

        return Firsts(Enumerable.Range(0, pictures.Length)
            .Where(index => Array.Exists(hands[index], now => now.Gap < Closed && WereOpen(index, now)))
            .Select(index => pictures[index].TimeSeconds));
    }

    /// <summary>The first of each burst of times.</summary>
    private static IEnumerable<double> Firsts(IEnumerable<double> times)
    {
        var last = double.NegativeInfinity;
        foreach (var time in times)
        {
            if (time - last > RushSeconds)
                yield return time;
            last = time;
        }
    }

    private sealed record Hands(Vector3D Hips, double TrunkPixels, double Gap)
    {
        public static Hands? Of(KeypointLayout layout, Detection person)
        {
            Vector3D? At(Landmark landmark) =>
                person.Keypoints[layout.IndexOf(landmark)] is { Confidence: >= 0.5f } point
                    ? new(point.X, point.Y, 0)
                    : null;
            var hips = (At(Landmark.LeftHip) + At(Landmark.RightHip)) / 2;
            var shoulders = (At(Landmark.LeftShoulder) + At(Landmark.RightShoulder)) / 2;
            return (hips - shoulders, At(Landmark.LeftWrist) - At(Landmark.RightWrist))
                is ({ Length: > 0 } trunk, { } gap) ? new(hips!.Value, trunk.Length, gap.Length / trunk.Length) : null;
        }
    }
}
