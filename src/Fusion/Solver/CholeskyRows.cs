namespace VipLive.Fusion.Solver;

/// <summary>The eliminated frames' rows of the Cholesky factor, and back-substitution through them.</summary>
/// <remarks>
/// They are kept in single precision, since reading them from memory is most of the cost. That is safe here and nowhere
/// earlier: rounding a factor bends a step slightly, which the next iteration mends, while rounding the normal
/// equations would lose their weak directions.
/// </remarks>
internal sealed unsafe class CholeskyRows(
    Kernels kernels, int blockSize, int borderWidth, int stride, int frameCapacity)
{
    private readonly AlignedBuffer rows = new(frameCapacity * blockSize * stride / 2);
    private int first;

    public int FrameCapacity => frameCapacity;

    public void DropOldest(int count) => first = (first + count) % frameCapacity;

    public void Store(int frame, double* panel) =>
        kernels.StoreRows(panel, Panel(frame), stride, blockSize, BlockSystem.Reach * blockSize + borderWidth);

    /// <summary>Turns a frame's right-hand side into its step.</summary>
    /// <param name="step">The steps of the next two frames follow it in memory.</param>
    /// <param name="border">What the border's columns are multiplied by. Null to leave them out.</param>
    public void Solve(int frame, double* step, double* border)
    {
        var panel = Panel(frame);
        kernels.SubtractMatrixVector(
            step, panel + blockSize, stride, blockSize, (BlockSystem.Reach - 1) * blockSize, step + blockSize);
        if (border is not null)
        {
            kernels.SubtractMatrixVector(
                step, panel + BlockSystem.Reach * blockSize, stride, blockSize, borderWidth, border);
        }
        kernels.SolveUpper(panel, stride, blockSize, step);
    }

    private float* Panel(int frame) =>
        (float*)rows.Pointer + (nint)((first + frame) % frameCapacity) * blockSize * stride;
}
