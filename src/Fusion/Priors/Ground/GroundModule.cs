using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;
using VipLive.Sessions;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>The floor, and the feet that are planted on it.</summary>
internal sealed class GroundModule(GroundOptions options) : IModule
{
    /// <summary>Puts ground that stands still into new evidence.</summary>
    public static void AddBelts(Evidence evidence) =>
        evidence.Slots.Add(Array.ConvertAll(evidence.Starts, _ => new BeltTrack()));

    public IWindowModule Open(Chain chain, double stepSeconds, FrameUse use) =>
        new GroundWindow(chain, stepSeconds, use, options);
}

internal static class GroundSlots
{
    extension(Evidence evidence)
    {
        /// <summary>By subject.</summary>
        public BeltTrack[] Belts => evidence.Slots.Get<BeltTrack[]>();
    }

    extension(Frame frame)
    {
        /// <summary>
        /// Indexed as the chain's people are: the probability that each of <see cref="Soles"/> is planted.
        /// </summary>
        public SoleValues[] Contacts => frame.Slots.Get<SoleValues[]>();

        public FootContacts FootContacts(ChainBody person)
        {
            var contacts = frame.Contacts[person.Slot];
            return new(contacts[0] > 0.5, contacts[1] > 0.5, contacts[2] > 0.5, contacts[3] > 0.5);
        }
    }
}
