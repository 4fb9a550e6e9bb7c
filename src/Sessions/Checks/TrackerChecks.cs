using VipLive.Body;
using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>Judges whether a headset's samples are in the units and axes that they must be.</summary>
internal static class TrackerChecks
{
    // A head at this distance from the origin is in no play space, but would be in one of centimetres.
    private const double FarMeters = 30;

    // In a space with Z up, an upright head seems to lie flat.
    private const double UprightCosine = 0.3;

    public static void Run(Take take, List<string> warnings)
    {
        foreach (var (tracker, samples) in take.Session.Trackers.Zip(take.TrackerSamples))
        {
            var name = TakeChecks.Describe(tracker.Id, tracker.File);
            if (samples.Length == 0)
            {
                warnings.Add($"The tracker {name} has no samples.");
                continue;
            }

            if (!tracker.IsHeadset)
                continue;

            double Median(Func<TrackerSample, double> read) =>
                samples.Select(read).Order().ElementAt(samples.Length / 2);
            if (Median(sample => Math.Abs(sample.Position.Y)) is > FarMeters and var height)
            {
                throw new InputException(
                    tracker.Location,
                    Invariant($"{name} is {height:0} from the floor, which looks like centimetres or millimetres."),
                    "Give x, y and z in metres.");
            }

            if (Median(sample => (sample.WorldFromDevice * Vector3D.UnitY).Y) < UprightCosine)
            {
                warnings.Add($"The headset {name} is hardly ever upright. Its space must have Y up, as SteamVR's has.");
            }
        }
    }
}
