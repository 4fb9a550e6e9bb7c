using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Tracked;

/// <summary>
/// Headsets, controllers and other trackers: the position of a joint and the rotation of its bone. The world is their
/// space as it first was, but for the height of the floor.
/// </summary>
internal sealed class TrackedModule : IMeasurementModule
{
    private readonly ConstantLayout layout;
    private readonly TrackedOptions options;

    public TrackedModule(ConstantLayout layout, TrackedOptions options)
    {
        this.layout = layout;
        this.options = options;
        var trackers = layout.Session.Trackers;
        var spaces = trackers
            .Select(tracker => tracker.SubjectIndex)
            .Distinct()
            .ToDictionary(subject => subject, subject => SpaceConstants.Add(layout, subject, options));
        layout.Slots.Add<TrackerConstants[]>(
            trackers.Select(tracker => new TrackerConstants(layout, tracker, spaces[tracker.SubjectIndex], options))
                .ToArray());
    }

    public SensorKind Kind => SensorKind.Tracker;

    public void AddSlots(Chain chain) => chain.Slots.Add<ChainTracker[]>(
    [
        .. from body in chain.People
           from tracker in chain.Session.Trackers.Index()
           where tracker.Item.SubjectIndex == body.Owner
           select new ChainTracker(tracker.Index, body, tracker.Item.Segment.Bone(), layout.Tracker(tracker.Index)),
    ]);

    public void AddTracks(Evidence evidence, Take? take) => evidence.Slots.Add(
        take is null ? new TrackerTrack[layout.Session.Trackers.Count] : TrackerScreen.Tracks(take, options));

    public IMeasurementBuffer CreateBuffer(double keptSeconds) =>
        new TrackerBuffer(layout.Session, keptSeconds, options);

    public IWindowModule Open(Chain chain, double stepSeconds, FrameUse use) =>
        new TrackedWindow(chain, stepSeconds, use, options);
}
