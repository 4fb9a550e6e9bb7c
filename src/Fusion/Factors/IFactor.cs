using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Factors;

/// <summary>One kind of residual.</summary>
internal interface IFactor
{
    /// <summary>Caches in a frame whatever several of its residuals share.</summary>
    void Prepare(Frame frame)
    {
    }

    /// <summary>
    /// Adds the residuals that start at the first frame. Up to two more follow, fewer at the end of a window.
    /// </summary>
    void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink);
}
