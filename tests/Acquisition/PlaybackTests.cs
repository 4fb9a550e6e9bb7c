using Microsoft.Extensions.Time.Testing;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Acquisition.Tests;

public sealed class PlaybackTests
{
    private static readonly Session Session = new() { Subjects = [], Imus = [new() { Id = "imu" }], Cameras = [new() { Id = "camera" }] };

    private readonly Intake intake = new(Session, new(new FakeTimeProvider()));

    [Fact]
    public async Task Readings_come_at_their_stamps_and_the_take_ends_with_its_last_sample()
    {
        var take = new Take(Session, [[.. Samples().Take(101)]], [[new(0, 0.25, []), new(1, 5, [])]]);
        await Task.WhenAll(Playback.Of(take).Select(source => source.RunAsync(intake, TestContext.Current.CancellationToken)));

        Assert.Equal(51, intake[SensorKey.Imu(0)].ReadUntil(0.5).Count);
        Assert.Single(intake[SensorKey.Camera(0)].ReadUntil(0.5));
        Assert.False(intake.HasEnded);
        Assert.Equal(50, intake[SensorKey.Imu(0)].ReadUntil(1).Count);
        Assert.True(intake.HasEnded);
    }

    [Fact]
    public async Task An_endless_sequence_is_read_only_as_far_as_the_channel_holds()
    {
        using var stop = new CancellationTokenSource();
        var generated = 0;
        var playing = Playback.Of(SensorKey.Imu(0), Samples().Where(_ => ++generated > 0)).RunAsync(intake, stop.Token);

        Assert.Equal(intake[SensorKey.Imu(0)].Capacity + 1, generated);
        Assert.Equal(0, intake[SensorKey.Imu(0)].DroppedCount);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => playing);
    }

    private static IEnumerable<ImuSample> Samples() =>
        Enumerable.Range(0, int.MaxValue).Select(index => new ImuSample(index / 100.0, Rotation.Identity, null));
}
