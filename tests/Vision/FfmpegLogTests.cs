namespace VipLive.Vision.Tests;

/// <summary>Logs in the forms of other releases and systems than the one that runs the tests.</summary>
public class FfmpegLogTests
{
    private const string WithHeadings = """
        [dshow @ 01] DirectShow video devices (some may be both video and audio devices)
        [dshow @ 01]  "USB Camera"
        [dshow @ 01]     Alternative name "@device_pnp_first"
        [dshow @ 01]  "Capture (HD)"
        [dshow @ 01]     Alternative name "@device_pnp_second"
        [dshow @ 01] DirectShow audio devices
        [dshow @ 01]  "Microphone"
        [dshow @ 01]     Alternative name "@device_cm_third"
        """;

    private const string WithKinds = """
        [dshow @ 01] "USB Camera" (video)
        [dshow @ 01]   Alternative name "@device_pnp_first"
        [dshow @ 01] "Capture (HD)" (audio, video)
        [dshow @ 01]   Alternative name "@device_pnp_second"
        [dshow @ 01] "Microphone" (audio)
        [dshow @ 01]   Alternative name "@device_cm_third"
        """;

    [Theory]
    [InlineData(WithHeadings)]
    [InlineData(WithKinds)]
    public void A_Windows_camera_is_found_by_number_or_name_and_a_microphone_is_not(string listing)
    {
        Assert.Equal("@device_pnp_first", Webcams.FindInDirectShow("usb camera", listing));
        Assert.Equal("@device_pnp_second", Webcams.FindInDirectShow("1", listing));
        Refusal.At(0, "0 is USB Camera, 1 is Capture (HD).", () => Webcams.FindInDirectShow("2", listing));
    }

    [Theory]
    [InlineData("  ")]
    [InlineData("    ")]
    public void The_header_is_that_of_the_first_video_that_is_no_cover(string indent)
    {
        var log = $"""
            Input #0, mov,mp4,m4a,3gp,3g2,mj2, from 'file:a, 8x8.mp4':
              Duration: 01:02:03.50, start: 0.000000, bitrate: 929 kb/s
            {indent}Stream #0:0: Video: mjpeg, yuvj420p(pc), 600x600 [SAR 1:1 DAR 1:1], 90k tbr, 90k tbn (attached pic)
            {indent}Stream #0:1(und): Video: hevc (hvc1 / 0x31637668), 1440x1080 [SAR 1:1 DAR 4:3], SAR 4:3 DAR 16:9, 29.97 fps, 30 tbr
                Side data:
                  displaymatrix: rotation of -90.00 degrees
            {indent}Stream #0:2(und): Video: h264, 64x48, 10 fps
                Side data:
                  displaymatrix: rotation of 90.00 degrees
            """;
        Assert.Equal(new(new(1440, 1080), 4 / 3.0, 1, 29.97, 3723.5), VideoHeader.Parse(log));
        Assert.Equal(0, VideoHeader.Parse(log.Replace("rotation of -90.00", "", StringComparison.Ordinal))!.QuarterTurns);
    }
}
