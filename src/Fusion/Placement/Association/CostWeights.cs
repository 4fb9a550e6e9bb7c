using System.Numerics.Tensors;
using System.Text.Json;

namespace VipLive.Fusion.Placement.Association;

/// <summary>
/// Turns <see cref="Features"/> into costs, as log odds against. Learned by logistic regression in tools/Training.
/// </summary>
internal sealed record CostWeights(string Credit, double[] Single, double[] Between, double[] Within)
{
    // Pictures of one person are far from independent, so no one figure may outvote all the others.
    private const double SurestSingle = 8;
    private const double StrongestPull = 2.5;
    private const double StrongestPush = 10;

    public static CostWeights Learned { get; } = Load();

    public double SingleCost(double[] features) =>
        Math.Clamp(TensorPrimitives.Dot<double>(Single, features), -SurestSingle, SurestSingle);

    public double BetweenCost(double[] features) =>
        Math.Clamp(TensorPrimitives.Dot<double>(Between, features), -StrongestPull, StrongestPush);

    /// <summary>Any two people stand on one floor, so agreeing earns nothing.</summary>
    public double WithinCost(double[] features) =>
        Math.Clamp(TensorPrimitives.Dot<double>(Within, features), 0, StrongestPull);

    private static CostWeights Load()
    {
        using var stream = typeof(CostWeights).Assembly.GetManifestResourceStream("association-costs.json")!;
        using var document = JsonDocument.Parse(stream);
        var root = document.RootElement;
        double[] Numbers(string name) =>
            [.. root.GetProperty(name).EnumerateArray().Select(number => number.GetDouble())];
        return new(root.GetProperty("credit").GetString()!, Numbers("single"), Numbers("between"), Numbers("within"));
    }
}
