using NetArchTest.Rules;
using VipLive.Fusion.Factors;

namespace VipLive.Fusion.Tests;

public sealed class ArchitectureTests
{
    // Each folder may use those on the lines above it, and none beside or below it.
    private static readonly string[][] Layers =
    [
        ["Solver"],
        ["Model"],
        ["Factors"],
        ["Measurements.Inertial", "Measurements.Keypoints", "Measurements.Tracked"],
        ["Priors.Motion"],
        ["Priors.Anatomy", "Priors.Ground"],
        ["Options"],
        ["Problem"],
        ["Stretches"],
        ["Placement"],
        ["Calibration"],
        ["Diagnosis"],
        ["Smoothing", "Refining"],
    ];

    public static TheoryData<string> Folders() => [.. Layers.SelectMany(layer => layer)];

    [Theory]
    [MemberData(nameof(Folders))]
    public void AFolderUsesOnlyThoseBeforeIt(string folder)
    {
        var forbidden = Layers.SkipWhile(layer => !layer.Contains(folder)).SelectMany(layer => layer).Except([folder]);

        Assert.Empty(UsersOf(folder, [.. forbidden.Select(FullName)]));
    }

    [Fact]
    public void EveryTypeIsInALayer()
    {
        var names = typeof(Problem).Assembly
            .GetTypes()
            .Select(type => type.FullName!)
            .Where(name => name.StartsWith("VipLive", StringComparison.Ordinal));

        Assert.All(
            names,
            name => Assert.Contains(Layers.SelectMany(layer => layer), folder =>
                name.StartsWith(FullName(folder), StringComparison.Ordinal)));
    }

    [Fact]
    public void TheEstimatorHasNoClockNoThreadAndNoFile()
    {
        string[] forbidden =
        [
            "System.TimeProvider", "System.DateTime", "System.Diagnostics.Stopwatch", "System.Threading.Thread",
            "System.IO.File", "System.Console",
        ];

        Assert.Empty(UsersOf("", forbidden));
    }

    [Fact]
    public void AUseIsFound() => Assert.Contains(nameof(Window), UsersOf("Factors", [FullName("Solver")]));

    private static string FullName(string folder) => $"VipLive.Fusion.{folder}";

    private static IEnumerable<string> UsersOf(string folder, string[] used) =>
        Types.InAssembly(typeof(Problem).Assembly)
            .That()
            .HaveDependencyOnAny(used)
            .GetTypes()
            .Where(type => type.FullName.StartsWith(FullName(folder), StringComparison.Ordinal))
            .Select(type => type.Name);
}
