using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;
using VipLive.Sessions;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>How a person moved from one frame to the next. Vectors are horizontal and in the world.</summary>
/// <param name="Walked">How far the predictor, which reads the limbs, has the pelvis move over the ground.</param>
/// <param name="Travelled">How far the estimate has it move.</param>
/// <param name="Slid">How far planted soles moved, each times how surely it is planted.</param>
/// <param name="PlantedSeconds">The step's time, times the sum of those weights.</param>
/// <param name="Gained">The velocity that an accelerometer on the trunk gained. Null without one.</param>
/// <param name="IsSeen">Whether a static camera or a headset held the position.</param>
internal readonly record struct Tread(
    double TimeSeconds,
    double Seconds,
    Vector3D Walked,
    Vector3D Travelled,
    Vector3D Slid,
    double PlantedSeconds,
    Vector3D? Gained,
    bool IsSeen) : IStamped
{
    public Straddle Feet { get; init; }

    /// <summary>Both frames must have been placed.</summary>
    public static Tread Between(Frame from, Frame to, Chain chain, ChainBody person)
    {
        var seconds = to.TimeSeconds - from.TimeSeconds;
        var slid = Vector3D.Zero;
        var planted = 0.0;
        for (var sole = 0; sole < ContactPoints.SoleCount; sole++)
        {
            var both = from.Contacts[person.Slot][sole] * to.Contacts[person.Slot][sole];
            var weight = both * both * both * both;
            slid += (Supports.Locate(to, person, sole) - Supports.Locate(from, person, sole)) * weight;
            planted += weight;
        }

        return new(
            to.TimeSeconds,
            seconds,
            (to.Expectations[person.Slot].Predicted?.Velocity.Horizontal ?? default) * seconds,
            (to.Bodies[person.Slot].Positions[0] - from.Bodies[person.Slot].Positions[0]).Horizontal,
            slid.Horizontal,
            planted * seconds,
            TrunkAcceleration(to, chain, person) * seconds,
            to.People[person.Slot].MeasuredHead is not null
                || (to.People[person.Slot].IsInView && chain.Bodies.Length == chain.People.Length))
        {
            Feet = Straddle.Between(from, to, person),
        };
    }

    /// <summary>Of the lowest sensor on the trunk, which sways least.</summary>
    private static Vector3D? TrunkAcceleration(Frame frame, Chain chain, ChainBody person)
    {
        var lowest = -1;
        for (var slot = 0; slot < chain.Imus.Length; slot++)
        {
            var imu = chain.Imus[slot];
            if (imu.Body == person && (imu.Bone == Joint.Pelvis || (imu.Bone == Joint.Spine3 && lowest < 0)))
                lowest = slot;
        }

        return lowest >= 0 && frame.Readings[lowest] is { IsPresent: true, AccelerationCoverage: > 0.5 } reading
            ? (reading.WorldFromOwn * reading.Acceleration).Horizontal
            : null;
    }
}
