using System.Numerics.Tensors;

namespace VipLive.Fusion.Priors.Motion.Network;

/// <summary>A gated recurrent unit (Cho et al. 2014) as PyTorch defines it, and a summary of its state.</summary>
internal sealed class GatedUnit(Safetensors file, string name)
{
    private readonly Layer byInput = file.Layer($"{name}.by_input");
    private readonly Layer byState = file.Layer($"{name}.by_state");
    private readonly float[] firstStates = file.Floats($"{name}.first_states");

    public Layer Summary { get; } = file.Layer($"{name}.summary");

    public int Width => byState.InputCount;

    /// <summary>Sets both cases' states to one of those that were learned to start from.</summary>
    public void Start(int firstState, Span<float> states)
    {
        firstStates.AsSpan(firstState * Width, Width).CopyTo(states);
        states[..Width].CopyTo(states[Width..]);
    }

    /// <summary>Both spans hold one case after the other.</summary>
    public void Step(ReadOnlySpan<float> inputs, Span<float> states)
    {
        var width = Width;
        Span<float> fromInputs = stackalloc float[6 * width];
        Span<float> fromStates = stackalloc float[6 * width];
        byInput.Apply(inputs, fromInputs);
        byState.Apply(states, fromStates);
        for (var side = 0; side < 2; side++)
        {
            var state = states.Slice(side * width, width);
            var gates = fromInputs.Slice(3 * side * width, 2 * width);
            var candidate = fromInputs.Slice((3 * side + 2) * width, width);
            var recalled = fromStates.Slice(3 * side * width, 3 * width);
            TensorPrimitives.Add(gates, recalled[..(2 * width)], gates);
            TensorPrimitives.Sigmoid(gates, gates);
            TensorPrimitives.MultiplyAdd(gates[..width], recalled[(2 * width)..], candidate, candidate);
            TensorPrimitives.Tanh(candidate, candidate);
            for (var unit = 0; unit < width; unit++)
                state[unit] = float.Lerp(candidate[unit], state[unit], gates[width + unit]);
        }
    }
}
