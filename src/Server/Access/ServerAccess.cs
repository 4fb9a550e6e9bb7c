using System.Buffers.Text;
using System.Net;
using System.Net.NetworkInformation;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using VipLive.Formats;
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
    public string Scheme => certificates is null ? Uri.UriSchemeHttp : Uri.UriSchemeHttps;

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

    public static string FreshToken() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(18));

    /// <summary>A certificate that nobody vouches for. A browser warns of it, and then encrypts all the same.</summary>
    public static X509Certificate2Collection SelfSigned(IEnumerable<IPAddress> addresses, DateTimeOffset now)
    {
        const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var names = new SubjectAlternativeNameBuilder();
        foreach (var own in addresses)
            names.AddIpAddress(own);
        var request = new CertificateRequest("CN=VipLive", key, HashAlgorithmName.SHA256)
        {
            CertificateExtensions =
                { names.Build(), new X509EnhancedKeyUsageExtension([new(ServerAuthentication)], false) },
        };
        using var made = request.CreateSelfSigned(now.AddDays(-1), now.AddYears(1));
        return [FitToServe(made)];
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
            return [FitToServe(own), .. all.Skip(1)];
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

    /// <summary>
    /// Nobody can open "all addresses" in a browser, so that is spelled out, with routed networks first.
    /// </summary>
    public IEnumerable<IPAddress> Reachable() => address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any)
        ? NetworkInterface.GetAllNetworkInterfaces()
            .Where(adapter => adapter.OperationalStatus != OperationalStatus.Down)
            .Select(adapter => adapter.GetIPProperties())
            .OrderByDescending(network => network.GatewayAddresses.Count > 0)
            .SelectMany(network => network.UnicastAddresses)
            .Select(unicast => unicast.Address)
            .Where(own => own.AddressFamily == address.AddressFamily && !own.IsIPv6LinkLocal)
        : [address];

    /// <summary>What a browser opens to be let in at one of those.</summary>
    public string PageUrl(IPAddress reachable, int port) => $"{Scheme}://{new IPEndPoint(reachable, port)}/"
        + (Token is null ? "" : $"?token={Uri.EscapeDataString(Token)}");

    /// <summary>Takes the same time wherever the guess goes wrong.</summary>
    public bool IsToken(string? guess) => Token is not null && guess is not null
        && CryptographicOperations.FixedTimeEquals(Hash(guess), Hash(Token));

    /// <summary>Windows cannot serve with a key that is only in memory.</summary>
    private static X509Certificate2 FitToServe(X509Certificate2 certificate) =>
        X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), null);

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static bool IsTokenCharacter(char character) =>
        char.IsAsciiLetterOrDigit(character) || "-_.+/=".Contains(character);

    private static void WriteToken(string path)
    {
        try
        {
            using var file = new StreamWriter(PrivateFile.Create(path));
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
