using System.Globalization;
using Grpc.Core;
using VipLive.Acquisition;
using VipLive.Sessions;

namespace VipLive.Server;

internal sealed class CameraEndpoint(ServedSession served) : V1.CameraService.CameraServiceBase
{
    private readonly IReadOnlyList<CameraSettings> cameras = served.Pipeline.Session.Cameras;

    public override Task<V1.ListBrowserCamerasResponse> ListBrowserCameras(
        V1.ListBrowserCamerasRequest request, ServerCallContext context) => Task.FromResult(
        new V1.ListBrowserCamerasResponse { Cameras = { cameras.Where(camera => camera.IsBrowser).Select(Describe) } });

    public override Task<V1.PushJpegResponse> PushJpeg(V1.PushJpegRequest request, ServerCallContext context)
    {
        var index = cameras.ToList().FindIndex(camera => camera.Id == request.CameraId);
        var inbox = served.Studio!.InboxOf(index) ?? throw Requests.Refusal(
            StatusCode.NotFound, $"There is no camera {Spelling.Quote(request.CameraId)} with driver = \"browser\".");
        var sender = request.Sender.ToString(CultureInfo.InvariantCulture);
        return inbox.Push(sender, request.Jpeg.ToByteArray(), request.DeviceSeconds) switch
        {
            PushOutcome.Accepted => Task.FromResult(new V1.PushJpegResponse()),
            PushOutcome.NotReady => throw Requests.Refusal(StatusCode.Unavailable, "The detector is not running yet."),
            PushOutcome.Taken => throw Requests.Refusal(StatusCode.Aborted, "Another page is sending for this camera."),
            _ => throw Requests.Refusal(StatusCode.InvalidArgument, "Send a JPEG, with the time that it was taken."),
        };
    }

    private static V1.BrowserCamera Describe(CameraSettings camera)
    {
        var size = camera.QuarterTurns % 2 == 0 ? camera.Size!.Value : camera.Size!.Value.Turned;
        return new() { CameraId = camera.Id, WidthPixels = (uint)size.Width, HeightPixels = (uint)size.Height };
    }
}
