using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace VipLive.Fusion.Priors.Motion.Network;

/// <summary>An affine map with bfloat16 weights, which is applied to a case and its mirror image at once.</summary>
/// <remarks>
/// Reading the weights is nearly the whole cost. So they stay in half the bytes, serve two cases for each read, lie in
/// the order in which they are used, and are skipped for inputs that are zero, as those of absent sensors and of
/// rectified units are. A block of outputs is four of the processor's vectors, so that its eight sums stay in
/// registers.
/// </remarks>
internal sealed class Layer
{
    /// <summary>The number of outputs is a multiple of this, which is a block of the widest vectors.</summary>
    public const int OutputMultiple = 64;

    private const int LineBytes = 64;

    // Skipped inputs hide the order of reading from the processor, so it is told this many inputs ahead.
    private const int Lead = 24;

    // By block of outputs, then by input. A 32-bit lane holds the weights of two outputs that are a vector apart.
    private readonly uint[] storage;
    private readonly int start;
    private readonly float[] biases;

    /// <param name="weights">A row for each output.</param>
    public Layer(ReadOnlySpan<ushort> weights, float[] biases)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(biases.Length % OutputMultiple, 0);
        this.biases = biases;
        InputCount = weights.Length / biases.Length;
        storage = GC.AllocateArray<uint>(weights.Length / 2 + LineBytes / sizeof(uint), pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (LineBytes - 1)) / sizeof(uint);
        for (var output = 0; output < biases.Length; output++)
        {
            var (block, within) = Math.DivRem(output, BlockWidth);
            var first = start + block * InputCount * 2 * Lanes + within / (2 * Lanes) * Lanes + within % Lanes;
            var shift = within / Lanes % 2 * 16;
            var row = weights.Slice(output * InputCount, InputCount);
            for (var input = 0; input < row.Length; input++)
                storage[first + input * 2 * Lanes] |= (uint)row[input] << shift;
        }
    }

    public int InputCount { get; }

    public int OutputCount => biases.Length;

    private static int Lanes => Vector<float>.Count;

    private static int BlockWidth => 4 * Lanes;

    /// <summary>Both spans hold one case after the other.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Apply(ReadOnlySpan<float> inputs, Span<float> outputs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(inputs.Length, 2 * InputCount);
        ArgumentOutOfRangeException.ThrowIfNotEqual(outputs.Length, 2 * OutputCount);
        var inputCount = InputCount;
        var outputCount = OutputCount;
        var used = stackalloc int[inputCount + Lead];
        var usedCount = 0;
        fixed (uint* weights = &storage[start])
        fixed (float* first = inputs, result = outputs, bias = biases)
        {
            var second = first + inputCount;
            for (var input = 0; input < inputCount; input++)
            {
                used[usedCount] = input;
                usedCount += (((int*)first)[input] | ((int*)second)[input]) << 1 != 0 ? 1 : 0;
            }

            for (var index = 0; usedCount > 0 && index < Lead; index++)
                used[usedCount + index] = used[index] + inputCount;
            var upperHalves = Vector.Create(0xFFFF0000);
            for (var output = 0; output < outputCount; output += BlockWidth)
            {
                var block = weights + output / 2 * inputCount;
                var first0 = Vector.Load(bias + output);
                var first1 = Vector.Load(bias + output + Lanes);
                var first2 = Vector.Load(bias + output + 2 * Lanes);
                var first3 = Vector.Load(bias + output + 3 * Lanes);
                Vector<float> second0 = first0, second1 = first1, second2 = first2, second3 = first3;
                for (var index = 0; index < usedCount; index++)
                {
                    if (Sse.IsSupported)
                        Sse.Prefetch0(block + (nint)used[index + Lead] * 2 * Lanes);

                    nint input = used[index];
                    var x = Vector.Create(first[input]);
                    var y = Vector.Create(second[input]);
                    var packed = Vector.Load(block + input * 2 * Lanes);
                    var lower = Vector.AsVectorSingle(packed << 16);
                    var upper = Vector.AsVectorSingle(packed & upperHalves);
                    first0 = Vector.MultiplyAddEstimate(lower, x, first0);
                    second0 = Vector.MultiplyAddEstimate(lower, y, second0);
                    first1 = Vector.MultiplyAddEstimate(upper, x, first1);
                    second1 = Vector.MultiplyAddEstimate(upper, y, second1);
                    packed = Vector.Load(block + input * 2 * Lanes + Lanes);
                    lower = Vector.AsVectorSingle(packed << 16);
                    upper = Vector.AsVectorSingle(packed & upperHalves);
                    first2 = Vector.MultiplyAddEstimate(lower, x, first2);
                    second2 = Vector.MultiplyAddEstimate(lower, y, second2);
                    first3 = Vector.MultiplyAddEstimate(upper, x, first3);
                    second3 = Vector.MultiplyAddEstimate(upper, y, second3);
                }

                var target = result + output;
                first0.Store(target);
                first1.Store(target + Lanes);
                first2.Store(target + 2 * Lanes);
                first3.Store(target + 3 * Lanes);
                target += outputCount;
                second0.Store(target);
                second1.Store(target + Lanes);
                second2.Store(target + 2 * Lanes);
                second3.Store(target + 3 * Lanes);
            }
        }
    }
}
