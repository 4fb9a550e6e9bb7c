using Grpc.Core;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>
/// The user's rigs, each a session file, and which of them is chosen. No name leads out of the folder.
/// </summary>
internal sealed class RigFolder(string configurationFolder)
{
    public const int MostRigs = 100;
    public const string CalibrationsName = "calibrations";

    private const string Extension = ".toml";

    public string Root { get; } = Path.Combine(configurationFolder, "rigs");

    public string Calibrations => Path.Combine(Root, CalibrationsName);

    private string ChoicePath => Path.Combine(Root, "chosen.txt");

    public string[] Names() => Directory.Exists(Root)
        ? [.. Directory.EnumerateFiles(Root, $"*{Extension}").Select(path => Path.GetFileNameWithoutExtension(path))
            .Where(IsName).Order(StringComparer.OrdinalIgnoreCase)]
        : [];

    /// <summary>The last one chosen, or else the first. Null if there are no rigs.</summary>
    public string? Chosen()
    {
        var names = Names();
        var noted = File.Exists(ChoicePath) ? TextFile.ReadAll(ChoicePath).TrimEnd() : null;
        return names.Contains(noted) ? noted : names.FirstOrDefault();
    }

    public void Choose(string name) => EditedFile.Replace(ChoicePath, $"{name}\n");

    /// <summary>The path of the rig with this name, which need not exist.</summary>
    public string PathOf(string name) => IsName(name)
        ? Path.Combine(Root, name + Extension)
        : throw Requests.Refusal(
            StatusCode.InvalidArgument,
            $"{Spelling.Quote(name)} cannot be the name of a rig. Give up to {Limits.IdCharacters} characters, "
                + "without / \\ : * ? \" < > | and with no dot at either end.");

    public string Locate(string name) => PathOf(name) is var path && Names().Contains(name)
        ? path
        : throw Requests.Refusal(StatusCode.NotFound, $"There is no rig {Spelling.Quote(name)}.");

    /// <summary>A folder may be copied to a system that does not tell letter cases apart.</summary>
    /// <param name="formerName">The rig that is being renamed, if one is.</param>
    public string FreePath(string name, string? formerName = null) =>
        Names().Where(other => other != formerName).Contains(name, StringComparer.OrdinalIgnoreCase)
            ? throw Requests.Refusal(StatusCode.AlreadyExists, $"There is a rig {Spelling.Quote(name)} already.")
            : PathOf(name);

    private static bool IsName(string name) => name.Length <= Limits.IdCharacters && Ids.IsFileName(name);
}
