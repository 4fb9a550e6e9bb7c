using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Refining;

/// <summary>
/// Joins a body's stretches into one path. A stretch that no camera or headset fixes has no position of its own, so it
/// continues from its neighbour, and the drift that shows when the subject is fixed again is spread over the absence.
/// </summary>
internal sealed class DriftCorrection
{
    private readonly StretchList stretches;
    private readonly ChainBody body;
    private readonly Dictionary<Stretch, (Vector3D Join, Drift Missed)> shifts = [];

    public DriftCorrection(StretchList stretches, ChainBody body, Evidence evidence)
    {
        this.stretches = stretches;
        this.body = body;
        var session = stretches[0].Constants.Layout.Session;

        // With only hand-held cameras, a whole stretch can slide. Its bodies then all follow the first subject.
        var hasFixedCamera = session.Cameras.Any(camera => camera.Motion == CameraMotion.Static);
        var leader = body.IsPerson && (hasFixedCamera || session.Cameras.Count == 0) ? body.Owner : 0;
        var isFixed = stretches
            .Select(stretch => stretch.IsAnchored[leader]
                || (hasFixedCamera && evidence.Keypoints.IsSeen(leader, stretch.TimeSeconds, stretch.Times.EndSeconds)))
            .ToArray();
        IsEverSeen = isFixed.Contains(true);
        for (var first = 0; first < stretches.Count; first++)
        {
            var end = Array.IndexOf(isFixed, true, first) is >= 0 and var next ? next : stretches.Count;
            if (end > first)
                Bridge(leader, first, end);
            first = end;
        }
    }

    public bool IsEverSeen { get; }

    public bool IsBridging(double timeSeconds) => IsEverSeen && shifts.ContainsKey(stretches.At(timeSeconds));

    public Vector3D PositionAt(double timeSeconds)
    {
        var stretch = stretches.At(timeSeconds);
        var position = stretch.TrajectoryOf(body).PositionAt(timeSeconds);
        return shifts.TryGetValue(stretch, out var shift)
            ? position + shift.Join + shift.Missed.At(timeSeconds)
            : position;
    }

    private void Bridge(int leader, int first, int end)
    {
        Vector3D Seam(int index) =>
            (stretches[index - 1].Subject(leader).Positions[^1] - stretches[index].Subject(
                leader).Positions[0]).Horizontal;
        var joined = new Vector3D[end - first];
        for (var index = first; index < end; index++)
        {
            joined[index - first] =
                (index > first ? joined[index - first - 1] : default) + (index > 0 ? Seam(index) : default);
        }

        var missed = end < stretches.Count ? -Seam(end) - joined[^1] : default;
        var atEnd = new PositionFix(stretches[end - 1].Times.EndSeconds, missed);
        var drift =
            new Drift(first == 0 ? [atEnd] : [new(stretches[first].TimeSeconds, default), atEnd], smoothingSeconds: 0);
        for (var index = first; index < end; index++)
            shifts[stretches[index]] = (joined[index - first], drift);
    }
}
