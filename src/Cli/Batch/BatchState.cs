using System.Text.Json;
using System.Text.Json.Serialization;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli.Batch;

/// <summary>
/// What a batch remembers, in a hidden folder among its results. Each file appears whole or not at all, and each job
/// writes only its own, so workers on many machines need no lock. A file that cannot be read counts as absent.
/// </summary>
internal sealed class BatchState(string output)
{
    private static readonly JsonSerializerOptions Json = new()
    {
        IgnoreReadOnlyProperties = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public string Folder { get; } = Path.Combine(output, Study.StateFolder);

    public static T? ReadFile<T>(string path)
        where T : class
    {
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize<T>(File.ReadAllBytes(path), Json) : null;
        }
        catch (Exception error) when (error is JsonException or FileNotFoundException)
        {
            BatchLog.Shared.Unreadable(path, error);
            return null;
        }
    }

    /// <summary>Keeps a second batch out of the folder, until it is disposed of or this process ends.</summary>
    public IDisposable Lock()
    {
        try
        {
            Directory.CreateDirectory(Folder);
            return File.Open(Path.Combine(Folder, "lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                new(output),
                $"The results cannot be written here: {error.Message}",
                "If another batch is writing to it, wait for that. Otherwise choose a folder that you may write to.",
                error);
        }
    }

    public T? Read<T>(string name)
        where T : class => ReadFile<T>(Path.Combine(Folder, name));

    /// <returns>The file's path.</returns>
    public string Write<T>(string name, T value)
    {
        using var staged = new StagedFolder(Folder);
        JsonSerializer.Serialize(staged.Create(name), value, Json);
        staged.Commit();
        return Path.Combine(Folder, name);
    }

    public void Delete(string name) => File.Delete(Path.Combine(Folder, name));

    /// <summary>Null unless the job has ended, with the input that it has now.</summary>
    public JobOutcome? OutcomeOf(Ticket ticket) =>
        Read<JobOutcome>(NameOf(ticket)) is { } outcome && outcome.Fingerprint == ticket.Fingerprint
            && outcome.Files.All(file => File.Exists(Path.Combine(output, file)))
            ? outcome
            : null;

    public void Record(Ticket ticket, JobOutcome outcome) => Write(NameOf(ticket), outcome);

    public void Forget(Ticket ticket) => Delete(NameOf(ticket));

    private static string NameOf(Ticket ticket) => $"{ticket.Key}.json";
}
