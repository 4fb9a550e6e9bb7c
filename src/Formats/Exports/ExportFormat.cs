using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>A file format that results are exported to.</summary>
/// <param name="Name">What users call it, and its files' extension.</param>
/// <param name="Write">Writes forwards only, and leaves the stream open.</param>
internal sealed record ExportFormat(string Name, string MediaType, Action<Clip, Stream> Write)
{
    public static IReadOnlyList<ExportFormat> All { get; } =
    [
        new("bvh", "text/plain", BvhWriter.Write),
        new("glb", "model/gltf-binary", GlbWriter.Write),
        new("trc", "text/tab-separated-values", OpenSimWriter.WriteMarkers),
        new("mot", "text/tab-separated-values", OpenSimWriter.WriteMotion),
        new("c3d", "application/octet-stream", C3dWriter.Write) { Notes = C3dWriter.Notes },
        new("npz", "application/zip", AmassWriter.Write),
    ];

    /// <summary>
    /// The words that a list may hold, but for <c>all</c>. An OpenSim model's stands for several files.
    /// </summary>
    public static IEnumerable<string> Words => Choices.Keys;

    /// <summary>What whoever opens this clip's file should know.</summary>
    public Func<Clip, IEnumerable<string>> Notes { get; init; } = _ => [];

    private static OrderedDictionary<string, ExportFormat[]> Choices { get; } = new(
        All.Select(format => KeyValuePair.Create<string, ExportFormat[]>(format.Name, [format]))
            .Concat(OpenSimModel.All.ToDictionary(model => model.Name, model => new OpenSimModelWriter(model).Formats)),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads a list such as <c>bvh,glb</c>, or <c>all</c>, which has no OpenSim model's files.</summary>
    public static IReadOnlyList<ExportFormat> ParseList(string list)
    {
        var names = list.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("");
        var formats = names.SelectMany(
            name => name.Equals("all", StringComparison.OrdinalIgnoreCase) ? All : Parse(name));
        return [.. formats.Distinct()];
    }

    private static ExportFormat[] Parse(string name) => Choices.GetValueOrDefault(name.TrimStart('.'))
        ?? throw new InputException(
            default, $"There is no export format {Spelling.Quote(name)}.", Spelling.Suggest(name, [.. Words]));
}
