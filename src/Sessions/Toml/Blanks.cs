using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>The values that <c>init</c> could not tell, and left for the user.</summary>
internal static class Blanks
{
    public const string Mark = "?";

    /// <summary>Names them all in one message, so that they can be filled in at one sitting.</summary>
    public static void RequireNone(SettingsTable root)
    {
        var blanks =
            root.Leaves().Where(setting => setting.Value is Mark).OrderBy(setting => setting.Location.Line).ToList();
        if (blanks.Count > 0)
            throw blanks[0].Fault($"Still to be filled in: {List(blanks)}.", $"Replace each \"{Mark}\" as the comment beside it says.");
    }

    private static string List(List<Setting> blanks) => string.Join("; ", blanks
        .GroupBy(setting => setting.Key, setting => setting.Location.Line)
        .Select(lines => Invariant($"{lines.Key} (line{(lines.Count() > 1 ? "s" : "")} {string.Join(", ", lines)})")));
}
