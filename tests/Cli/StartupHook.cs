using VipLive.Fusion.Placement.Association;

/// <summary>
/// Runs inside an installed tool, on its libraries, when DOTNET_STARTUP_HOOKS names this assembly. Only a tangled crowd makes
/// refinement load OR-Tools, and no small take is sure to.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() =>
        Console.WriteLine($"Chosen: {string.Join(' ', IntegerProgramme.Solve(new([-1, -2], [new(0, 1, double.PositiveInfinity)]))!)}");
}
