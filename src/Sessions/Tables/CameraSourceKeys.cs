using System.Globalization;

namespace VipLive.Sessions;

/// <summary>Reads the keys of a <c>[[cameras]]</c> table that say where its keypoints or pictures come from.</summary>
internal static class CameraSourceKeys
{
    public static readonly string[] All =
        ["keypoints", "layout", "rate_hz", "delay_s", "video", "start_s", "device", "url", "rotation_deg", "driver"];

    private const int HighestDeviceNumber = 255;
    private const string Browser = "browser";
    private const string Examples = "\"front.jsonl\", or video = \"front.mp4\", or device = 0";

    private static readonly string[] Sources = ["video", "device", "url", "keypoints"];

    public static CameraSettings Read(CameraSettings camera, SettingsTable table)
    {
        if (table["driver"] is { } driver)
        {
            var isBrowser = driver.Choice([DeviceDriver.Grpc.Name(), Browser], word => word) == Browser;
            table.Forbid(
                isBrowser ? "a browser pushes this camera's pictures" : "a gRPC client pushes this camera's keypoints",
                Sources);
            camera = camera with { IsPushed = !isBrowser, IsBrowser = isBrowser };
        }

        var source = camera.IsBrowser ? "pictures" : Array.Find(Sources, key => table[key] is not null) ?? "keypoints";
        if (source is "device" or "url" or "pictures" || camera.IsPushed)
            table.Forbid("it places a video or numbered keypoints in time", "start_s");
        if (source != "keypoints" || camera.IsPushed)
        {
            table.Forbid("it is for keypoints whose pictures are only numbered", "rate_hz");
            table.Forbid("it places a keypoint file in time, as start_s does a video", "delay_s");
        }

        camera = camera with { VideoStartSeconds = table["start_s"]?.Number(-Limits.TakeSeconds, Limits.TakeSeconds) ?? 0 };
        if (source == "keypoints")
        {
            table.Forbid("it turns pictures, not keypoints", "rotation_deg");
            return camera with
            {
                KeypointsFile = camera.IsPushed ? null : table.Require("keypoints", Examples).FilePath(),
                DelaySeconds = table["delay_s"]?.Number() ?? 0,
                Layout = table["layout"]?.Choice(KeypointLayout.All, layout => layout.Name) ?? camera.Layout,
                IsLayoutGiven = table["layout"] is not null,
                KeypointRateHz = table["rate_hz"]?.Number(Limits.LowestSourceRateHz, Limits.HighestSourceRateHz),
                Size = camera.Size ?? CameraTable.ReadSize(table.Require("size", "[1920, 1080]")),
            };
        }

        table.Forbid($"keypoints are detected in this camera's {source}", [.. Sources.Where(key => key != source), "layout"]);
        camera = camera with
        {
            Layout = KeypointLayout.BlazePose33,
            VideoFile = table["video"]?.FilePath(),
            Device = table["device"] is { } device ? ReadDevice(device) : null,
            Url = table["url"] is { } url ? ReadUrl(url) : null,
            QuarterTurns = table["rotation_deg"] is { } rotation ? ReadQuarterTurns(rotation) : 0,
        };

        // Intrinsics mean nothing without the size that they are for. A video's own stands in, but a live camera may deliver any.
        if (camera.Size is null && (camera.IsLive || camera.QuarterTurns != 0) && camera.Lens is not null)
            table.Require("size", "[1280, 720], the size that the intrinsics are for");
        return PictureFit.Turn(camera with { Size = camera.Size ?? (camera.IsLive ? PictureSize.Usual : null) }, camera.QuarterTurns);
    }

    private static string ReadDevice(Setting device) => device.Value switch
    {
        double => device.WholeNumber(0, HighestDeviceNumber).ToString(CultureInfo.InvariantCulture),
        string text when byte.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out _) => text,
        _ => OperatingSystem.IsLinux() ? device.FilePath() : device.Text(),
    };

    private static Uri ReadUrl(Setting url) =>
        Uri.TryCreate(url.Text().Trim(), UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
        ? address
        : throw url.Fault("url must be the address of an MJPEG stream, starting with http:// or https://.", "RTSP is not supported.");

    private static int ReadQuarterTurns(Setting rotation) => rotation.Number() is -90 or 0 or 90 or 180 or 270
        ? (int)(rotation.Number() / 90) & 3
        : throw rotation.Fault("rotation_deg must be 0, 90, 180 or 270.", "Give the clockwise turn that makes the picture upright.");
}
