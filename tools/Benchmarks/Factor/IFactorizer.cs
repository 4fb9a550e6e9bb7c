namespace VipLive.Benchmarks;

/// <summary>One way to factor a set of <see cref="NormalEquations"/>. Whatever depends on their pattern alone is done beforehand.</summary>
internal interface IFactorizer
{
    string Library { get; }
    string Variant { get; }

    /// <summary>Copies the numbers into its workspace and factors them. This is what is timed.</summary>
    void Factor();

    double[] Solve();
}
