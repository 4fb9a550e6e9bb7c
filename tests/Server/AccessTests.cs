using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Grpc.Core;
using Grpc.Net.Client;
using VipLive.Realtime.Tests;

namespace VipLive.Server.Tests;

/// <summary>Every server here is on loopback. The browser tests go through the same rules with the real executable.</summary>
public sealed class AccessTests : ServerTest
{
    [Theory]
    [InlineData("localhost:5080", null, HttpStatusCode.OK)]
    [InlineData("[::1]:5080", "http://[::1]:5080", HttpStatusCode.OK)]
    [InlineData("127.0.0.1.elsewhere.test", null, HttpStatusCode.Forbidden)]
    [InlineData("elsewhere.test:5080", "http://elsewhere.test:5080", HttpStatusCode.Forbidden)]
    [InlineData("localhost:5080", "http://localhost:3000", HttpStatusCode.Forbidden)]
    [InlineData("localhost:5080", "null", HttpStatusCode.Forbidden)]
    public async Task On_loopback_only_local_names_and_the_own_origin_pass(string host, string? origin, HttpStatusCode expected)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(Server.HttpAddress, "/metrics")) { Headers = { Host = host } };
        if (origin is not null)
            request.Headers.Add("Origin", origin);

        Assert.Equal(expected, (await http.SendAsync(request, Cancellation)).StatusCode);
    }

    [Fact]
    public async Task A_grpc_client_is_told_why_it_is_refused()
    {
        var call = Poses.GetSkeletonAsync(new(), Call.WithHeaders(new() { { "origin", "http://elsewhere.test" } }));

        Assert.Contains("other origins", await AssertRefusedAsync(StatusCode.PermissionDenied, call.ResponseAsync));
    }

    [Theory]
    [InlineData("127.0.0.1", false)]
    [InlineData("::1", false)]
    [InlineData("0.0.0.0", true)]
    [InlineData("::", true)]
    [InlineData("192.0.2.1", true)]
    public void Any_address_but_loopback_gets_a_token_of_its_own(string address, bool hasToken)
    {
        ServerAccess first = new(IPAddress.Parse(address)), second = new(IPAddress.Parse(address));

        Assert.Equal(hasToken, first.IsToken(first.Token));
        Assert.False(first.IsToken(second.Token));
    }

    [Fact]
    public void A_token_file_is_made_once_for_its_owner_and_a_weak_one_is_refused()
    {
        using var folder = new ScratchFolder();
        var path = folder.Locate("token");

        Assert.Equal(ServerAccess.ReadToken(path), ServerAccess.ReadToken(path));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));
        Assert.Equal("0123456789abcdef", ServerAccess.ReadToken(folder.Write("saved", "\uFEFF0123456789abcdef\r\n")));
        Refusal.At(0, "A token is 16", () => ServerAccess.ReadToken(folder.Write("empty", "")));
    }

    [Fact]
    public async Task With_tls_both_ports_are_encrypted_and_want_the_token()
    {
        using var folder = new ScratchFolder();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var certificatePath = folder.Write("cert.pem", certificate.ExportCertificatePem());
        Refusal.At(0, "--tls-key", () => ServerAccess.ReadCertificates(certificatePath, null));
        var certificates = ServerAccess.ReadCertificates(certificatePath, folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem()));
        var access = new ServerAccess(IPAddress.Loopback, "0123456789abcdef", certificates);
        using var rig = new PipelineRig();
        var settings = new ServerSettings { Access = access, GrpcPort = 0, HttpPort = 0 };
        await using var server = await LiveServer.StartAsync(rig.Pipeline, settings, Cancellation);
        SocketsHttpHandler Trusting() => new()
        {
            UseProxy = false,
            AllowAutoRedirect = false,
            SslOptions = { RemoteCertificateValidationCallback = (_, shown, _, _) => certificate.Equals(shown) },
        };
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress, new() { HttpHandler = Trusting() });
        using var http = new HttpClient(Trusting()) { BaseAddress = server.HttpAddress };
        var poses = new V1.PoseService.PoseServiceClient(channel);

        Assert.Equal(("https", "https"), (server.GrpcAddress.Scheme, server.HttpAddress.Scheme));
        await AssertRefusedAsync(StatusCode.Unauthenticated, poses.GetSkeletonAsync(new(), Call).ResponseAsync);
        var answer = await poses.GetSkeletonAsync(new(), Call.WithHeaders(new() { { "authorization", $"Bearer {access.Token}" } }));
        Assert.Equal(2, answer.Skeletons.Count);
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync("/metrics", Cancellation)).StatusCode);
        Assert.Contains("secure", (await http.GetAsync($"/?token={access.Token}", Cancellation)).Headers.GetValues("Set-Cookie").Single());
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync("/metrics", Cancellation)).StatusCode);
    }
}
