namespace VipLive.Logging;

/// <summary>
/// Thins a fault that keeps recurring, such as that of a device that is tried every second, to its first, tenth,
/// hundredth time and so on. Its stack traces would otherwise crowd everything else out of the file.
/// </summary>
internal sealed class Repeats
{
    private const int MostRemembered = 1000;

    private readonly Dictionary<string, Tally> tallies = [];

    /// <summary>What to add to the fault's message, or null to leave it out this time.</summary>
    public string? Admit(string fault)
    {
        if (tallies.Count >= MostRemembered)
            tallies.Clear();
        if (!tallies.TryGetValue(fault, out var tally))
            tally = tallies[fault] = new();
        if (++tally.Count < tally.Next)
            return null;
        tally.Next *= 10;
        return tally.Count == 1 ? "" : $" ({tally.Count} times so far)";
    }

    private sealed class Tally
    {
        public long Count { get; set; }
        public long Next { get; set; } = 1;
    }
}
