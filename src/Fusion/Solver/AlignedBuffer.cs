using System.Runtime.CompilerServices;

namespace VipLive.Fusion.Solver;

/// <summary>
/// Zeroed doubles that start on a cache line and never move. The garbage collector frees them with their owner.
/// </summary>
internal sealed unsafe class AlignedBuffer
{
    private readonly double[] pinned;
    private readonly int start;
    private readonly int length;

    public AlignedBuffer(int length)
    {
        pinned = GC.AllocateArray<double>(length + Kernels.Chunk, pinned: true);
        start = (int)(-(nint)Unsafe.AsPointer(ref pinned[0]) & 63) / sizeof(double);
        this.length = length;
    }

    /// <summary>Valid while this object is reachable.</summary>
    public double* Pointer => (double*)Unsafe.AsPointer(ref pinned[start]);

    public Span<double> Span => pinned.AsSpan(start, length);
}
