using VipLive.Body;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>How one foot stands to the other. The legs alone say that, wherever the body is thought to be.</summary>
/// <param name="LeftAboveMeters">How far the left sole is above the right.</param>
/// <param name="RelativeSpeed">In m/s, between the two points of the soles that move most alike.</param>
/// <param name="LeftPlanted">
/// The probability that the left heel or ball is planted, on someone who is on their feet.
/// </param>
internal readonly record struct Straddle(
    double LeftAboveMeters, double RelativeSpeed, double LeftPlanted, double RightPlanted)
{
    /// <summary>Whether both thighs and both shanks carry sensors.</summary>
    public bool AreLegsMeasured { get; init; }

    /// <summary>Both frames must have been placed.</summary>
    public static Straddle Between(Frame from, Frame to, ChainBody person)
    {
        Span<Vector3D> moves = stackalloc Vector3D[ContactPoints.SoleCount];
        Span<double> heights = stackalloc double[ContactPoints.SoleCount];
        for (var sole = 0; sole < moves.Length; sole++)
        {
            var place = Supports.Locate(to, person, sole);
            moves[sole] = place - Supports.Locate(from, person, sole);
            heights[sole] = place.Y;
        }

        var leastMeters = double.PositiveInfinity;
        for (var pair = 0; pair < 4; pair++)
            leastMeters = Math.Min(leastMeters, (moves[pair / 2] - moves[2 + pair % 2]).Length);
        var contacts = to.Contacts[person.Slot];
        var measured = to.People[person.Slot].MeasuredBones;
        var onFeet = 1.0;
        for (var point = ContactPoints.SoleCount; point < ContactPoints.Count; point++)
            onFeet *= 1 - contacts[point];
        return new(
            Math.Min(heights[0], heights[1]) - Math.Min(heights[2], heights[3]),
            leastMeters / (to.TimeSeconds - from.TimeSeconds),
            Math.Max(contacts[0], contacts[1]) * onFeet,
            Math.Max(contacts[2], contacts[3]) * onFeet)
        {
            AreLegsMeasured = measured.Has(Joint.LeftHip) && measured.Has(Joint.RightHip)
                && measured.Has(Joint.LeftKnee) && measured.Has(Joint.RightKnee),
        };
    }
}
