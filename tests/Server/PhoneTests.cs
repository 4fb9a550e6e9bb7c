using System.Net;

namespace VipLive.Server.Tests;

/// <summary>The browser tests send real pictures through this port.</summary>
public sealed class PhoneTests : StudioServerTest
{
    [Fact]
    public async Task The_port_needs_tls_and_its_own_token_which_opens_nothing_else_and_ends_with_it()
    {
        var page = new Uri((await Host.Phones.SetAsync(isOpen: true)).Urls.Single());
        using var phone = new HttpClient(new SocketsHttpHandler
        {
            UseProxy = false,
            SslOptions = { RemoteCertificateValidationCallback = (_, shown, _, _) => shown?.Subject == "CN=VipLive" },
        });
        async Task<HttpStatusCode> GetAsync(Uri server, string path) =>
            (await phone.GetAsync(new Uri(server, path), Cancellation)).StatusCode;

        Assert.Equal(("https", "127.0.0.1"), (page.Scheme, page.Host));
        await Assert.ThrowsAsync<HttpRequestException>(() => GetAsync(new($"http://{page.Authority}"), "/"));
        phone.DefaultRequestHeaders.Authorization = Http.DefaultRequestHeaders.Authorization;
        Assert.Equal(HttpStatusCode.Unauthorized, await GetAsync(page, "/camera"));

        phone.DefaultRequestHeaders.Authorization = new("Bearer", page.Query["?token=".Length..]);
        async Task<string> CallAsync(string method)
        {
            using var empty =
                new ByteArrayContent(new byte[5]) { Headers = { ContentType = new("application/grpc-web") } };
            using var answer = await phone.PostAsync(new Uri(page, $"/viplive.v1.{method}"), empty, Cancellation);
            return answer.Headers.GetValues("grpc-message").Single();
        }

        Assert.Contains("No session", await CallAsync("CameraService/PushJpeg"));
        Assert.Contains("unimplemented", await CallAsync("RigService/ListRigs"));
        Assert.Equal(HttpStatusCode.NotFound, await GetAsync(page, "/metrics"));
        Assert.Equal(HttpStatusCode.Unauthorized, await GetAsync(Http.BaseAddress!, "/metrics"));

        Assert.Empty((await Host.Phones.SetAsync(isOpen: false)).Urls);
        await Assert.ThrowsAsync<HttpRequestException>(() => GetAsync(page, "/"));
        Assert.NotEqual(page.Query, new Uri((await Host.Phones.SetAsync(isOpen: true)).Urls.Single()).Query);
    }
}
