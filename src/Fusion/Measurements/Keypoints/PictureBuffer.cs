using VipLive.Fusion.Factors;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Keypoints;

/// <summary>The cameras' last pictures.</summary>
internal sealed class PictureBuffer(Session session, double keptSeconds) : IMeasurementBuffer
{
    private readonly RecentItems<KeypointFrame>[] pictures =
        [.. session.Cameras.Select(_ => new RecentItems<KeypointFrame>(keptSeconds))];

    public void Add(in Measurement measurement) =>
        pictures[measurement.Sensor.Index].Add((KeypointFrame)measurement.Value);

    public void Expose(Evidence live, double horizonSeconds)
    {
        for (var camera = 0; camera < pictures.Length; camera++)
            live.Keypoints.Pictures[camera] = pictures[camera].Between(double.NegativeInfinity, horizonSeconds);
    }

    public void Copy(Evidence snapshot, TimeRange range)
    {
        for (var camera = 0; camera < pictures.Length; camera++)
        {
            snapshot.Keypoints.Pictures[camera] =
                pictures[camera].Between(range.StartSeconds, range.EndSeconds).ToArray();
        }
    }
}
