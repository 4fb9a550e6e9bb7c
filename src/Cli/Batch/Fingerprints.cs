using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Text;
using VipLive.Formats;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Cli.Batch;

/// <summary>
/// Digests all that a trial's result depends on: its settings' values, its files' contents, the options and the
/// program. A comment, another athlete's height or a copy to another disk changes nothing.
/// </summary>
internal sealed class Fingerprints(BatchState state, BatchOptions options)
{
    private const string FileName = "digests.json";

    // Two builds of one version may solve differently.
    private static readonly Type[] OneOfEachProject =
    [
        typeof(Body.Pose), typeof(Session), typeof(Fusion.Problem), typeof(Study), typeof(Vision.DetectionCache),
        typeof(Job),
    ];

    private static readonly string Program =
        string.Join(' ', OneOfEachProject.Select(type => type.Module.ModuleVersionId));

    // As in git's index, a file is read again only if its length or its time has changed.
    private readonly Dictionary<string, FileDigest> earlier =
        state.Read<Dictionary<string, FileDigest>>(FileName) ?? [];
    private readonly ConcurrentDictionary<string, FileDigest> digests = [];

    public static string Of(params IEnumerable<string> parts) =>
        Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(string.Join('\0', parts))));

    /// <param name="loaded">Null for a recording.</param>
    public string Of(Trial trial, TrialSession? loaded) => Of(
    [
        Program,
        Invariant($"{options.Method} {options.Repairs} {string.Join(',', options.Exports)} {options.Rig}"),
        trial.Name,
        .. loaded is null ? FilesOfRecording(trial.File!).Select(Digest) : PartsOf(loaded),
    ]);

    public void Save() => state.Write(FileName, digests);

    private static IEnumerable<string> Beside(string path, Func<string, bool> isWanted) =>
        Path.GetDirectoryName(path) is { } folder && Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder).Where(isWanted).Order(StringComparer.Ordinal)
            : [];

    private static IEnumerable<string> FilesOfRecording(string path) => Beside(
            path,
            other => other.StartsWith(Path.ChangeExtension(path, ""), StringComparison.Ordinal)
                && Path.GetExtension(other) == ".mkv")
        .Prepend(path);

    private static string Spell(object value) => value switch
    {
        SettingsTable table => $"{{{string.Join(',', table.Keys.Select(key => $"{key}={Spell(table[key]!.Value)}"))}}}",
        List<Setting> items => $"[{string.Join(',', items.Select(item => Spell(item.Value)))}]",
        string text => TomlFile.Quote(Path.IsPathRooted(text) ? Path.GetFileName(text) : text),
        _ => Invariant($"{value}"),
    };

    private IEnumerable<string> PartsOf(TrialSession loaded)
    {
        var session = loaded.Session;
        IEnumerable<string?> files =
        [
            session.Calibration.File,
            .. session.Imus.Select(imu => imu.File),
            .. session.Trackers.Select(tracker => tracker.File),
            .. session.Cameras.Select(camera => camera.KeypointsFile ?? camera.VideoFile),
        ];
        return
        [
            Spell(loaded.Table),
            .. loaded.Warnings,
            .. session.Source!.CameraCalibrations.OfType<string>(),
            .. session.Source.SmplBodies.OfType<SmplMeasures>().Select(body => string.Join(',', body.Joints)),
            .. files.OfType<string>()
                .SelectMany(path => FilePattern.HasFixedName(path)
                    ? Beside(path, other => Path.GetExtension(other) == Path.GetExtension(path))
                    : [path])
                .Select(Digest),
        ];
    }

    private string Digest(string path)
    {
        try
        {
            var isFolder = Directory.Exists(path);
            var files = isFolder
                ? [.. new DirectoryInfo(path).GetFiles("*.json").OrderBy(file => file.Name, StringComparer.Ordinal)]
                : new[] { new FileInfo(path) };
            var stamp = Of(files
                .Select(file => file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file)
                .Select(file => Invariant($"{file.Name} {file.Length} {file.LastWriteTimeUtc.Ticks}")));
            string Read(FileInfo file)
            {
                // A pipe or a device has no length, and no end either.
                var hash = new XxHash128();
                using var stream = TextFile.OpenBytes(file.FullName);
                if (stream.CanSeek && stream.Length > 0)
                    hash.Append(stream);
                return $"{file.Name} {Convert.ToHexStringLower(hash.GetCurrentHash())}";
            }

            return digests
                .GetOrAdd(path, _ => earlier.GetValueOrDefault(path) is { } known && known.Stamp == stamp
                    ? known
                    : new(stamp, Of(files.Select(Read))))
                .Contents;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
        {
            // The trial's own job says what is wrong with it.
            BatchLog.Shared.Unreadable(path, error);
            return "unreadable";
        }
    }

    private sealed record FileDigest(string Stamp, string Contents);
}
