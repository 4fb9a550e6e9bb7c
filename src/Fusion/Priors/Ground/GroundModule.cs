using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;
using VipLive.Sessions;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>The floor, and what is planted on it.</summary>
internal sealed class GroundModule(GroundOptions options) : IModule
{
    /// <summary>Puts a floor that stands still into new evidence.</summary>
    public static void AddGround(Evidence evidence)
    {
        evidence.Slots.Add(Array.ConvertAll(evidence.Starts, _ => new StepFunction<Vector3D>()));
        evidence.Slots.Add(Array.ConvertAll(evidence.Starts, _ => new StepFunction<double>()));
    }

    public IWindowModule Open(Chain chain, double stepSeconds, FrameUse use) =>
        new GroundWindow(chain, stepSeconds, use, options);
}

internal static class GroundSlots
{
    extension(Evidence evidence)
    {
        /// <summary>By subject: the velocity of the ground under them.</summary>
        public StepFunction<Vector3D>[] Belts => evidence.Slots.Get<StepFunction<Vector3D>[]>();

        /// <summary>By subject: its height in metres, on stairs or a box.</summary>
        public StepFunction<double>[] Levels => evidence.Slots.Get<StepFunction<double>[]>();
    }

    extension(Frame frame)
    {
        /// <summary>
        /// Indexed as the chain's people are: the probability that each point is planted.
        /// </summary>
        public ContactValues[] Contacts => frame.Slots.Get<ContactValues[]>();

        public FootContacts FootContacts(ChainBody person) => Footing.Of(frame, person).Contacts;
    }
}
