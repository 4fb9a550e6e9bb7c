using System.Net;
using System.Text;
using VipLive.Acquisition;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Vision;

/// <summary>One connection to an MJPEG stream over HTTP, as phones' camera apps and network cameras serve it.</summary>
internal sealed class MjpegFeed(Uri url) : IPictureFeed
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private const string FindTheStream =
        "Give the address of the MJPEG stream itself, which often ends in /video or ?action=stream.";
    private const string CheckTheCamera = "Check that the camera is on, and on the same network.";

    /// <summary>For messages: without the password, and without the query, which may hold one.</summary>
    private string Address =>
        url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);

    public async Task RunAsync(SessionClock clock, Action<CapturedPicture> deliver, CancellationToken cancellation)
    {
        using var stall = new CancellationTokenSource(Patience, clock.Time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, stall.Token);

        // A camera is on the local network, which a proxy for the internet cannot reach.
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, MaxResponseDrainSize = 0 });
        if (url.UserInfo.Length > 0)
        {
            client.DefaultRequestHeaders.Authorization =
                new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(url.UserInfo))));
        }

        try
        {
            using var response = await client.GetAsync(url, HttpCompletionOption.ResponseHeadersRead, either.Token);
            RequireStream(response);
            await using var stream = await response.Content.ReadAsStreamAsync(either.Token);
            var splitter = new MjpegSplitter();
            var buffer = new byte[64 * 1024];
            var pictureCount = 0L;
            for (int count; (count = await stream.ReadAsync(buffer, either.Token)) > 0;)
            {
                foreach (var (jpeg, startedSeconds) in splitter.Add(buffer.AsSpan(0, count), clock.NowSeconds))
                {
                    stall.CancelAfter(Patience);
                    pictureCount++;
                    deliver(new(startedSeconds, jpeg, null));
                }
            }

            throw pictureCount > 1
                ? Fault("closed the stream.", CheckTheCamera)
                : Fault("sent no stream of pictures.", FindTheStream);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw Fault(Invariant($"sent no picture for {Patience.TotalSeconds} s."), CheckTheCamera);
        }
        catch (Exception error) when (error is HttpRequestException or IOException)
        {
            throw Fault($"cannot be reached: {error.GetBaseException().Message.TrimEnd('.')}.", CheckTheCamera, error);
        }
    }

    private void RequireStream(HttpResponseMessage response)
    {
        if (response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden)
            throw Fault("wants a password, or refused this one.", "Write the url as http://name:password@host/path.");
        if (!response.IsSuccessStatusCode)
            throw Fault(Invariant($"answered with status {(int)response.StatusCode}."), FindTheStream);
        if (response.Content.Headers.ContentType?.MediaType == "text/html")
            throw Fault("is a web page.", FindTheStream);
    }

    private InputException Fault(string predicate, string remedy, Exception? inner = null) =>
        new(default, $"{Address} {predicate}", remedy, inner);
}
