using System.Globalization;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>The folder that clients record into. They give names, and no name leads out of it.</summary>
internal sealed class RecordingFolder(string root)
{
    public const string DefaultRoot = "recordings";
    public const string Extension = ".mcap";

    public string Root { get; } = Path.GetFullPath(root);

    /// <summary>A file's name without its folder or <see cref="Extension"/>.</summary>
    public static string NameOf(string path) => WithoutExtension(Path.GetFileName(path));

    /// <summary>The path of the recording with this name, which need not exist.</summary>
    /// <exception cref="InputException">It is not a plain file name.</exception>
    public string Locate(string name)
    {
        name = WithoutExtension(name);
        return name.Length <= Limits.IdCharacters && Ids.IsFileName(name)
            ? Path.Combine(Root, name + Extension)
            : throw new InputException(
                default,
                $"{Spelling.Quote(name)} cannot be the name of a recording.",
                $"Give up to {Limits.IdCharacters} characters, without / \\ : * ? \" < > | and with no dot at either end.");
    }

    /// <summary>A name that tells the time, and is not taken.</summary>
    public string FreshName(DateTimeOffset localTime)
    {
        var stem = localTime.ToString("yyyy-MM-dd_HH-mm-ss", CultureInfo.InvariantCulture);
        return Enumerable.Range(1, int.MaxValue).Select(count => count == 1 ? stem : $"{stem}_{count}")
            .First(name => !Path.Exists(Locate(name)));
    }

    /// <summary>Newest first.</summary>
    public IReadOnlyList<FileInfo> List() => Directory.Exists(Root)
        ? [.. new DirectoryInfo(Root).EnumerateFiles($"*{Extension}").OrderByDescending(file => file.LastWriteTimeUtc)]
        : [];

    private static string WithoutExtension(string name) =>
        name.EndsWith(Extension, StringComparison.Ordinal) ? name[..^Extension.Length] : name;
}
