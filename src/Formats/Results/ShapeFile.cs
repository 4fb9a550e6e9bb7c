using System.Text.Json;
using System.Text.Json.Serialization;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// <c>smpl/&lt;subject&gt;.json</c> in a result: what an export needs to drive the user's SMPL model.
/// </summary>
internal static class ShapeFile
{
    private const int Format = 1;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectRequiredConstructorParameters = true,
    };

    public static void Stage(StagedFolder output, string stream, SubjectSettings subject)
    {
        var path = Locate(stream, subject.Id);
        if (subject.Smpl?.Shape is (var betas, var (x, y, z)))
            output.CreateText(path).WriteLine(JsonSerializer.Serialize(new Content(Format, betas, [x, y, z]), Options));
        else
            output.Retire(path);
    }

    /// <summary>Null if the pose file has none beside it.</summary>
    public static SmplShape? Read(string poseFile)
    {
        var path = Locate(Path.GetDirectoryName(poseFile) ?? "", Path.GetFileNameWithoutExtension(poseFile));
        if (!File.Exists(path))
            return null;
        try
        {
            // The version comes first, since nothing else need be the same in another.
            var text = TextFile.ReadAll(path);
            if (JsonSerializer.Deserialize<Head>(text, Options) is { Format: > Format and var later })
            {
                throw new InputException(
                    new(path), $"This file has format {later}, and this VipLive reads {Format}.", "Update VipLive.");
            }
            return JsonSerializer.Deserialize<Content>(text, Options) is (Format, { } betas, { Length: 3 } pelvis)
                ? new(betas, Vector3D.Read(pelvis))
                : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException(
                new(path), "This file is damaged.", "Write the result again, or delete this file.", error);
        }
    }

    private static string Locate(string folder, string subjectId) => Path.Combine(folder, "smpl", $"{subjectId}.json");

    private sealed record Head(int Format);

    private sealed record Content(
        int Format, IReadOnlyList<double>? Betas, [property: JsonPropertyName("rest_pelvis_m")] double[]? Pelvis);
}
