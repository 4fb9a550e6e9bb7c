using System.CommandLine;
using System.Net;
using VipLive.Server;
using VipLive.Sessions;

namespace VipLive.Cli.Live;

/// <summary>The options that say where the service listens and who is let in.</summary>
internal sealed class AccessOptions
{
    private readonly Option<string> listen = new("--listen")
    {
        Description = "This computer's address to listen on, or 0.0.0.0 for all. Any but loopback makes clients give a token.",
        HelpName = "ADDRESS",
        DefaultValueFactory = _ => IPAddress.Loopback.ToString(),
    };

    private readonly Option<string> tokenFile = FileOption("--token-file", "Require the token in this file, which is made if missing.");
    private readonly Option<string> certificate = FileOption("--tls-cert", "Use TLS on both ports, with this PEM certificate.");
    private readonly Option<string> key = FileOption("--tls-key", "The certificate's PEM key, if it is in another file.");

    public AccessOptions(Command command)
    {
        foreach (var option in new[] { listen, tokenFile, certificate, key })
            command.Add(option);
    }

    public ServerAccess Read(ParseResult parsed)
    {
        // The parser would also take "5080", as the address 0.0.19.216.
        var typed = parsed.GetRequiredValue(listen) is var text && text == "localhost" ? IPAddress.Loopback.ToString() : text;
        if (!IPAddress.TryParse(typed, out var address) || (address.ToString() != typed && !typed.Contains(':')) || typed.Contains('['))
            throw new InputException(default, $"--listen needs an IP address, not {Spelling.Quote(typed)}.", "Give one without a port.");
        var certificatePath = LiveOptions.ReadPath(parsed, certificate);
        var keyPath = LiveOptions.ReadPath(parsed, key);
        if (certificatePath is null && keyPath is not null)
            throw new InputException(default, "--tls-key has no certificate to go with.", "Add --tls-cert FILE.");
        var certificates = certificatePath is null ? null : ServerAccess.ReadCertificates(certificatePath, keyPath);
        return new(address, LiveOptions.ReadPath(parsed, tokenFile) is { } path ? ServerAccess.ReadToken(path) : null, certificates);
    }

    private static Option<string> FileOption(string name, string description) => new(name) { Description = description, HelpName = "FILE" };
}
