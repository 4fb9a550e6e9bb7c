using System.Runtime.Intrinsics;

namespace VipLive.Fusion.Solver;

/// <summary>
/// Random steps of a window's frames, with the covariance that a solve has left: δ = U⁻¹ z, where H = UᵀU.
/// </summary>
internal sealed class PosteriorDraws(int variableCount, int frameCapacity)
{
    public const int Count = 8;

    private readonly double[] draws = new double[frameCapacity * variableCount * Count];

    /// <summary>One variable's value in every draw.</summary>
    public Vector512<double> this[int frame, int variable] =>
        Vector512.Create<double>(draws.AsSpan(Place(frame, variable), Count));

    /// <summary>
    /// Draws from a system whose frames have all been eliminated, overwriting its steps. The same seed repeats them.
    /// </summary>
    public void Draw(BlockSystem system, int seed)
    {
        var random = new Random(seed);
        for (var draw = 0; draw < Count; draw++)
        {
            system.BackSubstituteNoise(random);
            for (var frame = 0; frame < system.Current; frame++)
            {
                var step = system.Step(frame);
                for (var variable = 0; variable < variableCount; variable++)
                    draws[Place(frame, variable) + draw] = step[variable];
            }
        }
    }

    private int Place(int frame, int variable) => (frame * variableCount + variable) * Count;
}
