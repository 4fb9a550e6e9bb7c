using System.Numerics.Tensors;
using VipLive.Body;

namespace VipLive.Fusion.Solver;

/// <summary>
/// What eliminated frames say about the two frames after them: the cost gᵀd + ½ dᵀH d, where d is how far those two
/// have moved from where they were when it was taken.
/// </summary>
internal sealed unsafe class Marginal(int blockSize)
{
    private readonly int size = 2 * blockSize;
    private readonly AlignedBuffer hessian = new(4 * blockSize * blockSize);
    private readonly double[] gradient = new double[2 * blockSize];
    private readonly double[] product = new double[2 * blockSize];
    private readonly AlignedBuffer moved = new(2 * blockSize);

    /// <summary>The d of one of the two frames, for the caller to fill in.</summary>
    public Span<double> Moved(int frame) => moved.Span.Slice(frame * blockSize, blockSize);

    /// <summary>Copies the front of a system whose current frame has no residuals of its own yet.</summary>
    public void Take(BlockSystem system)
    {
        for (var row = 0; row < size; row++)
        {
            var frame = row / blockSize;
            var source = system.Front(frame) + row % blockSize * system.Stride;
            new Span<double>(source + row % blockSize, size - row).CopyTo(hessian.Span[(row * size + row)..]);
            gradient[row] = source[system.GradientColumn];
        }
    }

    /// <summary>
    /// Keeps the cost the same when three variables of both frames change as d' = T d: g' = T g and H' = T H Tᵀ.
    /// </summary>
    public void Turn(int variable, in Matrix3 turn)
    {
        var entries = hessian.Span;
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < row; column++)
                entries[row * size + column] = entries[column * size + row];
        }

        for (var first = variable; first < size; first += blockSize)
        {
            Turn(gradient.AsSpan(first), 1, turn);
            for (var row = 0; row < size; row++)
                Turn(entries[(row * size + first)..], 1, turn);
            for (var column = 0; column < size; column++)
                Turn(entries[(first * size + column)..], size, turn);
        }
    }

    /// <summary>Adds this cost to the front of a system, if one is given, and returns its value.</summary>
    public double AddTo(BlockSystem? system)
    {
        // Only the upper triangle is stored, so each row serves as a column too.
        var d = moved.Span;
        Array.Clear(product);
        for (var row = 0; row < size; row++)
        {
            var upper = hessian.Span.Slice(row * size + row + 1, size - row - 1);
            product[row] += hessian.Span[row * size + row] * d[row] + TensorPrimitives.Dot(upper, d[(row + 1)..]);
            TensorPrimitives.MultiplyAdd(upper, d[row], product.AsSpan(row + 1), product.AsSpan(row + 1));
        }

        for (var row = 0; system is not null && row < size; row++)
        {
            var target = system.Front(row / blockSize) + row % blockSize * system.Stride;
            var upper = new Span<double>(target + row % blockSize, size - row);
            TensorPrimitives.Add(upper, hessian.Span.Slice(row * size + row, size - row), upper);
            target[system.GradientColumn] += gradient[row] + product[row];
        }

        return TensorPrimitives.Dot<double>(gradient, d) + TensorPrimitives.Dot<double>(product, d) / 2;
    }

    private static void Turn(Span<double> values, int stride, in Matrix3 turn)
    {
        var turned = turn * new Vector3D(values[0], values[stride], values[2 * stride]);
        for (var axis = 0; axis < 3; axis++)
            values[axis * stride] = turned[axis];
    }
}
