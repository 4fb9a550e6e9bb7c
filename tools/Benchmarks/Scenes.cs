using VipLive.Simulation;

namespace VipLive.Benchmarks;

/// <summary>The simulated scenes that several benchmarks share.</summary>
internal static class Scenes
{
    /// <summary>Performers side by side, each with 13 IMUs, before one static camera of unknown pose.</summary>
    public static Scene Studio(int subjectCount = 1, double rateHz = 60, double cameraDelaySeconds = 0.025) => new()
    {
        Seed = 1,
        RateHz = rateHz,
        Subjects =
        [
            .. Enumerable.Range(0, subjectCount).Select(index =>
                new SceneSubject($"s{index}", Performer(index, subjectCount), Rigs.Thirteen) { Imus = new() { RateHz = rateHz } }),
        ],
        Cameras = [new() { Position = new(1.2, 1.4, 3.4 + 1.2 * subjectCount), DelaySeconds = cameraDelaySeconds }],
    };

    /// <summary>Each starts a little later than the last, since nothing tells apart people who move in unison.</summary>
    private static Performer Performer(int index, int count) =>
        new(new() { Seed = index + 1, HoldSeconds = 2 + 0.7 * index, StageCenter = new(2.2 * (index - (count - 1) / 2.0), 0, 0) });
}
