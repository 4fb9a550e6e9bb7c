namespace VipLive.Fusion.Solver;

/// <summary>
/// Block-pentadiagonal normal equations H δ = -g with a dense border, factored by Cholesky as they are built.
/// </summary>
/// <remarks>
/// A residual belongs to the earliest frame that it touches. Once a frame's residuals are in, the frame is eliminated,
/// which changes only the next two frames and the corner, so the work stays in the cache. What is then left in those
/// two frames is exactly the marginal of everything before them; after the last frame, the corner is the Schur
/// complement.
/// Each frame has a panel of rows: [own block | next frame | the one after | border | g].
/// </remarks>
internal sealed unsafe class BlockSystem
{
    /// <summary>How many frames one residual can touch.</summary>
    public const int Reach = 3;

    private readonly AlignedBuffer panels;
    private readonly AlignedBuffer corner;
    private readonly AlignedBuffer steps;
    private readonly AlignedBuffer borderStep;
    private readonly nint[] front = new nint[Reach];
    private readonly CholeskyRows? eliminated;
    private int keptCount;

    /// <param name="variableCount">Variables in each frame.</param>
    /// <param name="frameCapacity">
    /// How many frames <see cref="BackSubstitute"/> can reach. With 0, any number can still be eliminated.
    /// </param>
    /// <param name="constantCount">Variables in the border.</param>
    /// <param name="kernels">The vector width; by default the widest that the processor runs well.</param>
    public BlockSystem(int variableCount, int frameCapacity, int constantCount = 0, Kernels? kernels = null)
    {
        VariableCount = variableCount;
        ConstantCount = constantCount;
        Kernels = kernels ?? Kernels.Best;
        BlockSize = Kernels.RoundUp(variableCount);
        BorderWidth = Kernels.RoundUp(constantCount + 1);

        // An odd number of cache lines spreads a column over all the sets of the cache.
        Stride = (BorderColumn + BorderWidth) | Kernels.Chunk;
        panels = new(Reach * BlockSize * Stride);
        eliminated = frameCapacity > 0 ? new(Kernels, BlockSize, BorderWidth, Stride, frameCapacity) : null;
        corner = new(BorderWidth * Stride);
        steps = new((frameCapacity + Reach) * BlockSize);
        borderStep = new(BorderWidth);
    }

    public Kernels Kernels { get; }
    public int VariableCount { get; }
    public int ConstantCount { get; }
    public int BlockSize { get; }
    public int BorderWidth { get; }
    public int Stride { get; }
    public int BorderColumn => Reach * BlockSize;
    public int GradientColumn => BorderColumn + ConstantCount;

    /// <summary>The frame that residuals are being added for: the number of frames eliminated.</summary>
    public int Current { get; private set; }

    /// <summary>The rows of the constants, laid out as a panel of which only the border's columns are used.</summary>
    public double* Corner => corner.Pointer;

    /// <summary>The rows of the current frame, or of the frame one or two after it.</summary>
    public double* Front(int frameOffset) => (double*)front[frameOffset];

    /// <summary>
    /// Starts again from a frame. Those before it keep their rows, and must have taken the steps that these gave.
    /// </summary>
    public void Begin(int firstFrame = 0)
    {
        MoveTo(keptCount = firstFrame);
        corner.Span.Clear();
        for (var frame = firstFrame; frame < firstFrame + Reach; frame++)
            Clear(frame);
    }

    /// <summary>Numbers the frames anew, without the oldest.</summary>
    public void DropOldest(int count) => eliminated?.DropOldest(count);

    /// <summary>
    /// Eliminates the current frame, with damping added to its diagonal. Returns false if the system is not positive
    /// definite.
    /// </summary>
    /// <param name="damping">Added to each diagonal entry.</param>
    /// <param name="framesAfter">How many frames follow this one.</param>
    public bool Eliminate(double damping, int framesAfter)
    {
        var size = BlockSize;
        var stride = Stride;
        var panel = Front(0);
        for (var row = 0; row < size; row++)
            panel[row * stride + row] += row < VariableCount ? damping : 1;
        if (!Kernels.FactorPanel(panel, stride, size, BorderColumn + BorderWidth))
            return false;

        eliminated?.Store(Current, panel);
        var border = panel + BorderColumn;
        var reached = Math.Min(framesAfter, Reach - 1);
        for (var offset = 1; offset <= reached; offset++)
        {
            var coupling = panel + offset * size;
            Kernels.SubtractProduct(
                Front(offset), coupling, coupling, stride, size, (reached + 1 - offset) * size, size, upperOnly: true);
            Kernels.SubtractProduct(
                Front(offset) + BorderColumn, coupling, border, stride, size, BorderWidth, size, upperOnly: false);
        }

        if (ConstantCount > 0)
        {
            Kernels.SubtractProduct(
                Corner + BorderColumn, border, border, stride, BorderWidth, BorderWidth, size, upperOnly: true);
        }
        MoveTo(Current + 1);
        if (framesAfter >= Reach)
            Clear(Current + Reach - 1);
        return true;
    }

    /// <summary>
    /// Finds every eliminated frame's step, given that of the constants. A kept frame has used up its own gradient, and
    /// only follows the frames after it.
    /// </summary>
    public void BackSubstitute(ReadOnlySpan<double> constantStep = default)
    {
        borderStep.Span.Clear();
        constantStep.CopyTo(borderStep.Span);
        borderStep.Span[ConstantCount] = 1;
        ClearSteps();
        for (var frame = Current - 1; frame >= 0; frame--)
            eliminated!.Solve(frame, steps.Pointer + frame * BlockSize, frame >= keptCount ? borderStep.Pointer : null);
    }

    /// <summary>
    /// Back-substitutes random signs in place of the gradient, which gives the steps the covariance H⁻¹.
    /// </summary>
    public void BackSubstituteNoise(Random random)
    {
        ClearSteps();
        for (var frame = Current - 1; frame >= 0; frame--)
        {
            var step = steps.Pointer + frame * BlockSize;
            var bits = 0;
            for (var variable = 0; variable < VariableCount; variable++)
            {
                bits = variable % 16 == 0 ? random.Next() : bits >> 1;
                step[variable] = 1 - 2 * (bits & 1);
            }

            eliminated!.Solve(frame, step, border: null);
        }
    }

    public Span<double> Step(int frame) => steps.Span.Slice(frame * BlockSize, VariableCount);

    /// <summary>
    /// An entry of the Schur complement on the constants. Column <see cref="ConstantCount"/> holds its gradient.
    /// </summary>
    public double Reduced(int row, int column) =>
        corner.Span[Math.Min(row, column) * Stride + BorderColumn + Math.Max(row, column)];

    private void ClearSteps()
    {
        if (!(Current <= eliminated?.FrameCapacity))
            throw new InvalidOperationException("More frames were eliminated than this system keeps.");
        steps.Span[..((Current + Reach - 1) * BlockSize)].Clear();
    }

    private void MoveTo(int frame)
    {
        Current = frame;
        for (var offset = 0; offset < Reach; offset++)
            front[offset] = (nint)Panel(frame + offset);
    }

    private double* Panel(int frame) => panels.Pointer + (nint)(frame % Reach) * BlockSize * Stride;

    private void Clear(int frame) => new Span<double>(Panel(frame), BlockSize * Stride).Clear();
}
