using System.Text;

namespace VipLive.Sessions;

/// <summary>Changes a user's text file in one step, so that it is never half written.</summary>
internal static class EditedFile
{
    private static readonly UTF8Encoding StrictUtf8 =
        new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <param name="edit">Is given the text without its byte order mark, which is kept.</param>
    /// <exception cref="InputException">
    /// It cannot be read or written, or the edit threw. It is then unchanged.
    /// </exception>
    public static void Change(string path, Func<string, string> edit)
    {
        try
        {
            var original = StrictUtf8.GetString(File.ReadAllBytes(path));
            var text = original.TrimStart('\uFEFF');
            var edited = original[..^text.Length] + edit(text);
            Replace(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path, edited);
        }
        catch (DecoderFallbackException error)
        {
            throw new InputException(
                new(path), "This file is not UTF-8, and changing it could damage its text.", "Save it as UTF-8.",
                    error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                new(path), $"This file cannot be changed: {error.Message}", "Check its permissions.", error);
        }
    }

    /// <summary>Writes a file that need not exist yet.</summary>
    public static void Replace(string path, string text)
    {
        var exists = File.Exists(path);
        if (exists && new FileInfo(path).IsReadOnly)
            throw new UnauthorizedAccessException("It is read-only.");
        var draft = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            // The copy has the file's permissions.
            if (exists)
                File.Copy(path, draft);
            using (var file = new FileStream(draft, FileMode.Create))
            {
                file.Write(StrictUtf8.GetBytes(text));
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
