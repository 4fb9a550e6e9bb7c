namespace VipLive.Logging;

/// <summary>Takes out of a text what must not be in a log that gets passed around. Safe for any thread.</summary>
internal sealed class Secrets
{
    private const string Mask = "***";
    private const string SchemeEnd = "://";

    private readonly Lock gate = new();
    private volatile string[] known = [];

    /// <summary>Has a token masked wherever it appears from now on, also as it is spelled in an address.</summary>
    public void Add(string secret)
    {
        if (secret.Length == 0)
            return;
        lock (gate)
            known = [.. known, secret, Uri.EscapeDataString(secret)];
    }

    public string Scrub(string text)
    {
        foreach (var secret in known)
            text = text.Replace(secret, Mask, StringComparison.OrdinalIgnoreCase);
        return text.Contains(SchemeEnd, StringComparison.Ordinal) ? ScrubAddresses(text) : text;
    }

    /// <summary>Leaves each address its scheme and host. Cameras take passwords in all of its other parts.</summary>
    private static string ScrubAddresses(string text)
    {
        for (var start = 0; text.IndexOf(SchemeEnd, start, StringComparison.Ordinal) is >= 0 and var found;)
        {
            // A password may have been typed with spaces or slashes in it, so it runs to the line's last @.
            start = found + SchemeEnd.Length;
            var login = text[start..EndOf(text, start, "\r\n")].LastIndexOf('@') + 1;
            var hostStart = start + login;
            var hostEnd = EndOf(text, hostStart, "/?# \t\r\n");
            var end = EndOf(text, hostEnd, " \t\r\n");

            // After a slash or a question mark, the @ may as well be in the path or the query, with no host behind it.
            var host = text[hostStart..hostEnd];
            var kept = EndOf(text, start, "/?#") < hostStart || MayBeLogin(host)
                ? Mask
                : (login > 0 ? $"{Mask}@" : "") + host + (end > hostEnd + 1 ? $"/{Mask}" : "");
            text = text[..start] + kept + text[end..];
            start += kept.Length;
        }

        return text;
    }

    /// <summary>A message may quote an address that is cut short before its @.</summary>
    private static bool MayBeLogin(string host) =>
        !host.StartsWith('[') && host.Split(':', 2) is [_, var port] && !port.All(char.IsAsciiDigit);

    private static int EndOf(string text, int start, string stops) =>
        text.AsSpan(start).IndexOfAny(stops) is >= 0 and var length ? start + length : text.Length;
}
