using VipLive.Fusion.Factors;
using VipLive.Fusion.Smoothing;
using VipLive.Fusion.Solver;
using VipLive.Sessions;

namespace VipLive.Benchmarks;

/// <summary>
/// H δ = -g as the live tracker's factors give them, kept unfactored so that all solvers start from the same numbers.
/// </summary>
internal sealed unsafe class NormalEquations
{
    // The tracker has found the camera by then, and the performer is walking.
    private const double SettlingSeconds = 7;

    private readonly BlockSystem scratch;
    private readonly AlignedBuffer panels;

    private NormalEquations(int variableCount, int frameCount)
    {
        scratch = new(variableCount, frameCapacity: 0);
        FrameCount = frameCount;
        panels = new((frameCount + BlockSystem.Reach) * PanelLength);
    }

    public int FrameCount { get; }
    public int VariableCount => scratch.VariableCount;
    public int Size => FrameCount * VariableCount;

    private int PanelLength => scratch.BlockSize * scratch.Stride;

    /// <summary>
    /// The tracker's last window, and a long system in which each frame is linearised as it left the window. The prior
    /// from folded frames is left out.
    /// </summary>
    public static (NormalEquations Window, NormalEquations Long) FromTracker(int longFrameCount)
    {
        var scene = Scenes.Studio();
        var take = scene.ToTake(SettlingSeconds + 1 + longFrameCount / scene.RateHz);
        using var tracker = new LiveTracker(take.Session, TrackingMethod.Default, BackgroundWork.Inline);
        var window = tracker.Smoothers[0].Window;
        var last = new NormalEquations(window.Chain.VariableCount, window.Capacity);
        var whole = new NormalEquations(window.Chain.VariableCount, longFrameCount);
        var first = 0;
        foreach (var _ in TakeTracker.Run(take, tracker).Skip((int)(SettlingSeconds * scene.RateHz)))
        {
            if (window.FrameCount < window.Capacity)
                continue;
            window.Prepare();
            if (first + window.Capacity < longFrameCount)
            {
                whole.Add(first++, window, 0);
                continue;
            }

            for (var frame = 0; frame < window.Capacity; frame++)
            {
                last.Add(frame, window, frame);
                whole.Add(first + frame, window, frame);
            }

            return (last, whole);
        }

        throw new InvalidOperationException("The tracker's window was not full for long enough.");
    }

    /// <summary>A frame's rows in the layout of <see cref="BlockSystem"/>, without the damping.</summary>
    public double* Panel(int frame) => panels.Pointer + (nint)frame * PanelLength;

    public double[] NegativeGradient() =>
        [.. Enumerable.Range(0, Size).Select(row => -At(row, scratch.GradientColumn))];

    /// <summary>
    /// The entries of H's upper triangle that are not zero, row by row, with the tracker's damping and without padding.
    /// </summary>
    public IEnumerable<(int Row, int Column, double Value)> Upper()
    {
        for (var row = 0; row < Size; row++)
        {
            var first = row / VariableCount * VariableCount;
            for (var column = row; column < Math.Min(Size, first + BlockSystem.Reach * VariableCount); column++)
            {
                var (block, variable) = Math.DivRem(column - first, VariableCount);
                var value =
                    At(row, block * scratch.BlockSize + variable) + (column == row ? ChainSolver.LeastDamping : 0);
                if (value != 0)
                    yield return (row, column, value);
            }
        }
    }

    private double At(int row, int panelColumn) =>
        Panel(row / VariableCount)[row % VariableCount * scratch.Stride + panelColumn];

    private void Add(int frame, Window window, int windowFrame)
    {
        scratch.Begin();
        window.AddResiduals(windowFrame, new(scratch));
        for (var offset = 0; offset < BlockSystem.Reach; offset++)
        {
            for (var cell = 0; cell < PanelLength; cell++)
                Panel(frame + offset)[cell] += scratch.Front(offset)[cell];
        }
    }
}
