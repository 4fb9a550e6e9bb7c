using System.Numerics;
using System.Runtime.InteropServices;
using VipLive.Fusion.Priors.Motion;

namespace VipLive.Training.Predictor;

/// <summary>Trains a <see cref="Perceptron"/> batch by batch, with dropout and AdamW (Loshchilov and Hutter, 2019).</summary>
internal sealed class Backpropagation
{
    private const float MomentumDecay = 0.9f;
    private const float SquareDecay = 0.99f;

    private readonly FloatMatrix[] layers, units, slopes, transposed, momenta, squares;
    private readonly float[] rowGradient;
    private readonly float[] dropoutMasks;
    private readonly Dice dice;
    private int stepCount;

    public Backpropagation(Perceptron network, int batchSize, double dropout, Dice dice)
    {
        layers = network.Layers;
        units = network.CreateUnits(batchSize);
        this.dice = dice;
        slopes = Array.ConvertAll(layers, layer => new FloatMatrix(batchSize, layer.Columns));
        transposed = Array.ConvertAll(layers, layer => new FloatMatrix(layer.Columns, layer.Rows - 1));
        momenta = Array.ConvertAll(layers, layer => new FloatMatrix(layer.Rows, layer.Columns));
        squares = Array.ConvertAll(layers, layer => new FloatMatrix(layer.Rows, layer.Columns));
        rowGradient = new float[layers.Max(layer => layer.Columns)];

        // A case's mask is a random window of this.
        dropoutMasks = [.. Enumerable.Range(0, 1 << 14).Select(_ => dice.Chance(dropout) ? 0 : (float)(1 / (1 - dropout)))];
        KeptScale = (float)(1 / (1 - dropout));
    }

    /// <summary>A row for each case. Fill all but its last column before <see cref="Forward"/>.</summary>
    public FloatMatrix Inputs => units[0];

    public FloatMatrix Outputs => units[^1];

    /// <summary>The loss's gradient by <see cref="Outputs"/>. Fill it before <see cref="Descend"/>.</summary>
    public FloatMatrix OutputSlopes => slopes[^1];

    private float KeptScale { get; }

    /// <summary>Random weights that keep the units' variance (He and others, 2015), and outputs near 0.</summary>
    public static Perceptron Initial(int[] widths, Dice dice)
    {
        var layers = widths.Zip(widths.Skip(1), (inputs, outputs) => new FloatMatrix(inputs + 1, outputs)).ToArray();
        foreach (var layer in layers)
        {
            var spread = Math.Sqrt(2.0 / layer.Rows) * (layer == layers[^1] ? 0.05 : 1);
            foreach (ref var weight in layer.Values[..^layer.Columns])
                weight = (float)(spread * dice.Gaussian());
        }

        return new(layers);
    }

    public void Forward()
    {
        for (var layer = 0; layer < layers.Length; layer++)
        {
            for (var row = 0; row < Inputs.Rows; row++)
            {
                var outputs = units[layer + 1].Row(row);
                layers[layer].CombineRows(units[layer].Row(row), outputs);
                if (layer + 1 == layers.Length)
                    continue;
                Perceptron.Rectify(outputs);
                var masks = Vectors(dropoutMasks.AsSpan(dice.Below(dropoutMasks.Length - outputs.Length)));
                var vectors = Vectors(outputs);
                for (var index = 0; index < vectors.Length; index++)
                    vectors[index] *= masks[index];
            }
        }
    }

    public void Descend(float learningRate, float weightDecay)
    {
        stepCount++;
        var rate = learningRate * MathF.Sqrt(1 - MathF.Pow(SquareDecay, stepCount)) / (1 - MathF.Pow(MomentumDecay, stepCount));
        for (var layer = layers.Length - 1; layer >= 0; layer--)
        {
            if (layer > 0)
                PassBack(layer);
            for (var row = 0; row < layers[layer].Rows; row++)
            {
                slopes[layer].CombineRows(units[layer].Values[row..], rowGradient, stride: units[layer].Columns);
                Update(layer, row, rate, kept: row + 1 == layers[layer].Rows ? 1 : 1 - learningRate * weightDecay);
            }
        }
    }

    private static Span<Vector<float>> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    private void PassBack(int layer)
    {
        var weights = layers[layer].Values;
        for (var (column, columns) = (0, layers[layer].Columns); column < columns; column++)
        {
            var target = transposed[layer].Row(column);
            for (var row = 0; row < target.Length; row++)
                target[row] = weights[row * columns + column];
        }

        for (var row = 0; row < Inputs.Rows; row++)
        {
            transposed[layer].CombineRows(slopes[layer].Row(row), slopes[layer - 1].Row(row));
            var below = Vectors(slopes[layer - 1].Row(row));
            var active = Vectors(units[layer].Row(row));
            for (var index = 0; index < below.Length; index++)
                below[index] = (below[index] * KeptScale) & Vector.GreaterThan<float>(active[index], Vector<float>.Zero);
        }
    }

    private void Update(int layer, int row, float rate, float kept)
    {
        var weights = Vectors(layers[layer].Row(row));
        var momentum = Vectors(momenta[layer].Row(row));
        var square = Vectors(squares[layer].Row(row));
        var gradient = Vectors(rowGradient);

        // Keeps the averages of unused weights from fading into denormal numbers, which are slow.
        var tiny = new Vector<float>(1e-12f);
        for (var index = 0; index < weights.Length; index++)
        {
            var slope = gradient[index] + tiny;
            momentum[index] = momentum[index] * MomentumDecay + slope * (1 - MomentumDecay);
            square[index] = square[index] * SquareDecay + slope * slope * (1 - SquareDecay);
            weights[index] = weights[index] * kept - momentum[index] * rate / (Vector.SquareRoot(square[index]) + new Vector<float>(1e-5f));
        }
    }
}
