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
        new("c3d", "application/octet-stream", C3dWriter.Write),
        new("npz", "application/zip", AmassWriter.Write),
    ];

    /// <summary>Reads a list such as <c>bvh,glb</c>, or <c>all</c>.</summary>
    public static IReadOnlyList<ExportFormat> ParseList(string list)
    {
        var names = list.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("");
        return [.. names.SelectMany(name => name.Equals("all", StringComparison.OrdinalIgnoreCase) ? All : [Parse(name)]).Distinct()];
    }

    public static ExportFormat Parse(string name) =>
        All.FirstOrDefault(format => format.Name.Equals(name.TrimStart('.'), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            default, $"There is no export format {Spelling.Quote(name)}.", Spelling.Suggest(name, [.. All.Select(format => format.Name)]));
}
