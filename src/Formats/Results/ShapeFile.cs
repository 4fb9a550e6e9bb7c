using System.Text.Json;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary><c>smpl/&lt;subject&gt;.json</c> in a result: what an export needs to drive the user's SMPL model.</summary>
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
            return JsonSerializer.Deserialize<Content>(TextFile.ReadAll(path), Options) is (Format, { } betas, { Length: 3 } pelvis)
                ? new(betas, Vector3D.Read(pelvis))
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InputException(
                new(path), "This is damaged, or from a later VipLive.", "Write the result again, or delete this file.");
        }
    }

    private static string Locate(string folder, string subjectId) => Path.Combine(folder, "smpl", $"{subjectId}.json");

    private sealed record Content(int Format, IReadOnlyList<double>? Betas, double[]? RestPelvis);
}
