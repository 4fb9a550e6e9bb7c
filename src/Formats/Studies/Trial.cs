using System.Text.Json.Serialization;

namespace VipLive.Formats;

internal enum TrialKind
{
    SessionFile,
    Recording,

    /// <summary>Data files with no session file. The study's settings describe them.</summary>
    Exports,
}

/// <summary>One take of a study.</summary>
/// <param name="Name">Its path under the study, with <c>/</c>. No other trial has the same.</param>
/// <param name="Folder">The full path of the folder that it lies in, whose settings hold for it.</param>
internal sealed record Trial(string Name, TrialKind Kind, string Folder)
{
    /// <summary>The full path of its session file or recording.</summary>
    public string? File { get; init; }

    /// <summary>What its folders and files call it: its name, without an ending that every trial has.</summary>
    public required string Title { get; init; }

    /// <summary>What the names of its exports share, such as <c>S02-Walk-1</c>.</summary>
    public string Stem { get; init; } = "";

    /// <summary>For exports: by pattern, the full path of the file that it matches.</summary>
    public IReadOnlyDictionary<string, string> Sources { get; init; } = new Dictionary<string, string>();

    /// <summary>For exports: the files and folders with it that may be its cameras'. A worker is not told.</summary>
    [JsonIgnore]
    public IEnumerable<string> Companions { get; init; } = [];

    /// <summary>Why it cannot be read, if finding it has shown that.</summary>
    public string? Fault { get; init; }
}
