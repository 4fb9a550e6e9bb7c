using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;
using VipLive.Sessions;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>The floor, and the feet that are planted on it.</summary>
internal sealed class GroundModule(GroundOptions options) : IModule
{
    public IWindowModule Open(Chain chain, double stepSeconds, FrameUse use) =>
        new GroundWindow(chain, stepSeconds, options);
}

internal static class GroundSlots
{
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
