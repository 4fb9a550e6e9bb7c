namespace VipLive.Formats;

/// <summary>Whose figure it is: the whole body's, one side's, or the left's against the right's.</summary>
internal enum FigureSide
{
    Both, Left, Right, Asymmetry,
}

/// <summary>One number of a subject's trial, such as the mean length of the left steps.</summary>
/// <param name="Name">What is measured, such as <c>step_length</c>. The sides and their asymmetry share it.</param>
/// <param name="Label">The same for people, such as "Step length".</param>
/// <param name="Unit">That of the value: m, s, m/s, %, °, steps/min, or empty for a count.</param>
internal sealed record Figure(string Name, FigureSide Side, string Label, string Unit)
{
    /// <summary>Null where the trial has nothing to take it from.</summary>
    public double? Value { get; init; }

    /// <summary>Half the width of the value's 95% interval. Null for a count, and for too few values.</summary>
    public double? Uncertainty { get; init; }

    /// <summary>The standard deviation of the values that were averaged.</summary>
    public double? Spread { get; init; }

    /// <summary>How many steps, strides, repetitions or jumps were averaged.</summary>
    public int Count { get; init; }

    /// <summary>Its heading in a table, such as <c>step_length_left_m</c>.</summary>
    public string Column => Name
        + Side switch { FigureSide.Left => "_left", FigureSide.Right => "_right", FigureSide.Asymmetry => "_asymmetry", _ => "" }
        + Unit switch { "" => "", "%" => "_pct", "°" => "_deg", "m/s" => "_m_s", "steps/min" => "_per_min", _ => $"_{Unit}" };

    /// <summary>Whether it is clearly not zero. Only then is a difference between the sides an asymmetry.</summary>
    public bool ExceedsUncertainty => Value is { } value && Math.Abs(value) > Uncertainty;
}
