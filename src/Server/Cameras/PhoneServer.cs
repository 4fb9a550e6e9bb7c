using System.Net;
using System.Security.Cryptography.X509Certificates;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>
/// The port that phones send pictures to, which is closed until the user opens it. It has the camera's page and
/// service and nothing else, so a code that somebody else has scanned gives them no poses and no recordings.
/// </summary>
internal sealed class PhoneServer(SessionSlot sessions, ServerSettings settings) : IAsyncDisposable
{
    private readonly SemaphoreSlim gate = new(1);
    private X509Certificate2Collection? certificates = settings.Access.Certificates;
    private WebApplication? application;
    private volatile V1.PhoneAccess access = new();

    /// <summary>Another object after each change.</summary>
    public V1.PhoneAccess Access => access;

    public async Task<V1.PhoneAccess> SetAsync(bool isOpen)
    {
        await gate.WaitAsync();
        try
        {
            if (isOpen != application is not null)
            {
                access = isOpen ? await OpenAsync() : await CloseAsync();
                ServerLog.Shared.PhonePort(isOpen);
            }

            return access;
        }
        catch (InputException error)
        {
            throw Requests.Refusal(StatusCode.FailedPrecondition, error.Message, error);
        }
        finally
        {
            gate.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await SetAsync(isOpen: false);
        gate.Dispose();
    }

    private async Task<V1.PhoneAccess> OpenAsync()
    {
        var listened = new ServerAccess(settings.PhoneListen.Address);
        IPAddress[] addresses =
            [.. listened.Reachable().Where(own => listened.IsLoopback || !IPAddress.IsLoopback(own))];
        if (addresses.Length == 0)
            throw new InputException(default, "This computer is on no network.", "Connect it to the phone's Wi-Fi.");

        // The certificate is kept while the program runs, so that the phone's browser asks about it only once.
        certificates ??= ServerAccess.SelfSigned(addresses, DateTimeOffset.UtcNow);
        var guarded = new ServerAccess(listened.Address, ServerAccess.FreshToken(), certificates);
        var anyFree = new IPEndPoint(settings.PhoneListen.Address, 0).ToString();
        var port = new ServedPort(settings.PhoneListen.Port, HttpProtocols.Http1, "--phone-listen", anyFree);
        var opening = WebHosting.Build(settings with { Access = guarded }, sessions, [port], _ => { });
        opening.MapGrpcService<CameraEndpoint>();
        StudioPage.Map(opening, StudioPage.Camera);
        await WebHosting.StartAsync(opening, CancellationToken.None);
        application = opening;
        return new() { Urls = { addresses.Select(own => guarded.PageUrl(own, port.Listener!.IPEndPoint!.Port)) } };
    }

    private async Task<V1.PhoneAccess> CloseAsync()
    {
        await WebHosting.StopAsync(application!);
        application = null;
        return new();
    }
}
