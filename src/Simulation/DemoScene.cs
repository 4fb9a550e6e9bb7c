using VipLive.Sessions;

namespace VipLive.Simulation;

/// <summary>What <c>viplive demo</c> shows: ten crooked sensors without magnetometers, kept from drifting by one noisy webcam.</summary>
internal static class DemoScene
{
    public static Scene Create() => new()
    {
        Seed = 1,
        Subjects =
        [
            new("performer", new Performer(new() { Seed = 1, FacingRadians = 0.5 }), Rigs.Ten)
            {
                Imus = new() { Heading = HeadingKind.Free, DriftDegreesPerMinute = 6, LossFraction = 0.01 },
            },
        ],
        Cameras = [new() { Id = "webcam", DelaySeconds = 0.06 }],
    };
}
