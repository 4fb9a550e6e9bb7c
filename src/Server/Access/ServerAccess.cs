using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Where the server listens, and who is let in. Beyond loopback there is always a token.</summary>
/// <param name="token">Null: none on loopback, and a fresh one elsewhere.</param>
/// <param name="certificates">For TLS: the server's own with its key, and then its issuers.</param>
internal sealed class ServerAccess(
    IPAddress address, string? token = null, X509Certificate2Collection? certificates = null)
{
    private const int ShortestToken = 16;
    private const int LongestToken = 256;

    public static ServerAccess Local { get; } = new(IPAddress.Loopback);

    public IPAddress Address => address;
    public bool IsLoopback => IPAddress.IsLoopback(address);
    public string? Token { get; } = token ?? (IPAddress.IsLoopback(address) ? null : FreshToken());
    public X509Certificate2Collection? Certificates => certificates;

    /// <summary>
    /// The token in a file. A file that does not exist is made, with a fresh token that only its owner can read.
    /// </summary>
    public static string ReadToken(string path)
    {
        if (!Path.Exists(path))
            WriteToken(path);
        var token = TextFile.ReadAll(path).Trim();
        return token.Length is >= ShortestToken and <= LongestToken && token.All(IsTokenCharacter)
            ? token
            : throw new InputException(
                new(path),
                $"A token is {ShortestToken} to {LongestToken} letters, digits and - _ . + / = "
                    + "on one line, and this is not one.",
                "Name a file that does not exist yet, and a token is made for you.");
    }

    /// <param name="keyPath">Null if the key is in the certificate's file.</param>
    public static X509Certificate2Collection ReadCertificates(string path, string? keyPath)
    {
        var text = TextFile.ReadAll(path);
        try
        {
            using var own = X509Certificate2.CreateFromPem(text, keyPath is null ? text : TextFile.ReadAll(keyPath));
            var all = new X509Certificate2Collection();
            all.ImportFromPem(text);

            // Windows cannot serve with a key that came straight from PEM.
            return [X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), null), .. all.Skip(1)];
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException(
                new(path),
                "This is not a PEM certificate with a matching key.",
                "Give its key, without a password, with --tls-key.",
                error);
        }
    }

    /// <summary>Takes the same time wherever the guess goes wrong.</summary>
    public bool IsToken(string? guess) => Token is not null && guess is not null
        && CryptographicOperations.FixedTimeEquals(Hash(guess), Hash(Token));

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static bool IsTokenCharacter(char character) =>
        char.IsAsciiLetterOrDigit(character) || "-_.+/=".Contains(character);

    private static string FreshToken() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(18));

    private static void WriteToken(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            using var file = new StreamWriter(path, options);
            file.WriteLine(FreshToken());
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                new(path),
                $"The token cannot be saved: {error.Message}",
                "Name a file in a folder of your own.",
                error);
        }
    }
}
