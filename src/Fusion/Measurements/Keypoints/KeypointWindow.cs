using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Measurements.Keypoints;

/// <summary>Reads the sightings of a chain's people into its frames.</summary>
internal sealed class KeypointWindow(Chain chain, double stepSeconds, KeypointOptions options) : IWindowModule
{
    private readonly ChainView[] sources = chain.Views;

    public IEnumerable<IFactor> Factors => options.IsUsed ? [new ReprojectionFactor(chain, stepSeconds, options)] : [];

    public void AddSlots(Frame frame) => frame.Slots.Add(Array.ConvertAll(sources, _ => new View()));

    public void Read(Frame frame, Evidence evidence) => Reread(frame, evidence);

    public void Reread(Frame frame, Evidence evidence)
    {
        for (var slot = 0; slot < sources.Length; slot++)
        {
            var source = sources[slot];
            var view = frame.Views[slot];
            var delaySeconds = frame.Constants.DelaySeconds(source.Camera, frame.TimeSeconds);
            evidence.Keypoints.Sightings(source.Person.Owner, source.Camera)
                .Read(frame.TimeSeconds, delaySeconds, stepSeconds, view);
            view.IsComplete = frame.TimeSeconds < evidence.Keypoints.CompleteUntilSeconds;
            frame.People[source.Person.Slot].IsInView |= view.IsPresent;
        }
    }

    public bool IsComplete(Frame frame) => Array.TrueForAll(frame.Views, view => view.IsComplete);

    public void AddFit(ReadOnlySpan<Frame> frames, FitTotals totals)
    {
        foreach (var frame in frames)
        {
            for (var slot = 0; slot < sources.Length; slot++)
            {
                var view = frame.Views[slot];
                for (var landmark = 0; view.IsPresent && landmark < Landmarks.Count; landmark++)
                {
                    if (view.Points[landmark] is { IsUsable: true } point)
                        totals.Add(sources[slot].Places.ImagePlaneFit, point.ErrorMeters.Length / view.DistanceMeters);
                }
            }
        }
    }
}
