using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;
using VipLive.Body;
using VipLive.Sessions;
using static VipLive.Acquisition.Tests.Wire;

namespace VipLive.Acquisition.Tests;

/// <summary>Two sensors with clocks of their own, whose links take 5 and 35 ms. The drivers run on the test's thread and clock.</summary>
public class DotSynchronizationTests
{
    private const string Start = "020701CCBBAACD22D402";
    private const string Stop = "020102FB";

    private static readonly string[] Addresses = ["D4:22:CD:AA:BB:CC", "D4:22:CD:AA:BB:DD", "D4:22:CD:AA:BB:EE"];

    private readonly FakeTimeProvider time = new();
    private readonly Steps steps = new();
    private readonly SessionClock clock;
    private readonly SimulatedDots dots;
    private readonly SimulatedDots.Sensor prompt;
    private readonly SimulatedDots.Sensor slow;
    private Intake intake = null!;
    private Task running = Task.CompletedTask;

    public DotSynchronizationTests()
    {
        dots = new(clock = new(time));

        // The first clock wraps after 17 s.
        prompt = dots.Add(Addresses[0], DotMode.WrapSeconds - 17, 0.005);
        slow = dots.Add(Addresses[1], 900, 0.035);
    }

    [Fact]
    public void Messages_are_the_vendors()
    {
        Assert.Equal([Hex(Start), Hex(Stop), Hex("020108F5")], [DotMessages.Start(Addresses[0]), DotMessages.Stop, DotMessages.AskStatus]);
        Assert.True(DotMessages.IsSuccess(Hex("02 02 03 00 F9")));
        string[] replies = ["02 02 51 04 A7", "02 02 51 09 A2", "02 02 51 04 A8", "02 02"];
        Assert.Equal([true, false, null, null], replies.Select(reply => DotMessages.ReadStatus(Hex(reply))));
    }

    [Fact]
    public void Sensors_are_synchronised_at_the_start_and_then_timed_by_the_promptest_link()
    {
        Begin();
        Pass(13);
        Assert.All(intake.Of(SensorKind.Imu), channel => Assert.Equal("Synchronising, which takes 14 s.", channel.Report.Message));
        Pass(6);
        Assert.All(dots.InRange, sensor => Assert.Equal([Start], sensor.Commands));
        AssertLate(0.005, 0.005);
        Assert.All(intake.Of(SensorKind.Imu), channel => Assert.Equal(new(SourceState.Streaming, "Streaming."), channel.Report));
    }

    [Theory]
    [InlineData(0, 0.005)]
    [InlineData(0.5, 0.035)]
    public void Sensors_that_are_synchronised_start_at_once_and_share_a_clock_only_if_they_have_one(double apartSeconds, double lateSeconds)
    {
        prompt.IsSynchronized = true;
        slow.IsSynchronized = true;
        slow.ClockSeconds = prompt.ClockSeconds - apartSeconds;
        Begin();
        Pass(3);
        Assert.Empty(prompt.Commands.Concat(slow.Commands));
        AssertLate(0.005, lateSeconds);
    }

    [Fact]
    public void An_earlier_synchronisation_is_stopped_before_the_rate_is_changed()
    {
        prompt.IsSynchronized = true;
        slow.IsSynchronized = true;
        Begin(rateHz: 30);
        Pass(17);
        Assert.All(dots.InRange, sensor => Assert.Equal((30, $"{Stop} {Start}"), (sensor.RateHz, string.Join(' ', sensor.Commands))));
        AssertLate(0.005, 0.005);
    }

    [Fact]
    public void A_sensor_that_fails_to_synchronise_streams_with_a_warning()
    {
        slow.HearsRoot = false;
        Begin();
        Pass(17);
        AssertLate(0.005, 0.035);
        Assert.Equal([false, true], intake.Of(SensorKind.Imu).Select(channel => channel.Report.IsWarning));
        Assert.Contains("did not synchronise", intake[SensorKey.Imu(1)].Report.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Firmware_without_synchronisation_delays_nobody()
    {
        slow.KnowsMessages = false;
        Begin();
        Pass(3);
        Assert.Empty(prompt.Commands);
        AssertLate(0.005, 0.035);
    }

    [Fact]
    public void A_sensor_that_comes_late_does_not_stop_the_others()
    {
        Begin(sensorCount: 3);
        Pass(25);
        var late = dots.Add(Addresses[2], 77, 0.02);
        Pass(7);
        Assert.Equal([1, 1, 0], [prompt.Commands.Count, slow.Commands.Count, late.Commands.Count]);
        AssertLate(0.005, 0.005, 0.02);
    }

    [Fact]
    public void Switched_off_nothing_is_asked_of_the_sensors_and_they_stream_at_once_on_their_own_clocks()
    {
        Begin(synchronizes: false);
        Pass(5);
        Assert.Empty(prompt.Commands.Concat(slow.Commands));
        AssertLate(0.005, 0.035);
    }

    /// <summary>How much later than their measurement each sensor's samples of the last second are stamped.</summary>
    private void AssertLate(params double[] expectedSeconds)
    {
        foreach (var (channel, lateSeconds) in intake.Of(SensorKind.Imu).Zip(expectedSeconds))
        {
            var samples = channel.ReadUntil(double.PositiveInfinity).FindAll(reading => reading.ArrivalSeconds > clock.NowSeconds - 1);
            Assert.InRange(samples.Count, 29, 61);
            Assert.All(samples, reading => Assert.Equal(
                lateSeconds, reading.Value.TimeSeconds - 100 * ((ImuSample)reading.Value).ZUpFromSensor.AngleTo(Rotation.Identity), 0.0015));
        }
    }

    private void Begin(int sensorCount = 2, int? rateHz = null, bool synchronizes = true)
    {
        ImuSettings Imu(string address) => new() { Id = address, Device = new(DeviceDriver.MovellaDot, address) { RateHz = rateHz } };
        var session = new Session { Subjects = [], Imus = [.. Addresses.Take(sensorCount).Select(Imu)], SynchronizesDots = synchronizes };
        intake = new(session, clock);
        clock.Start();
        steps.Post(_ => running = new Drivers(session, dots).RunAsync(intake, CancellationToken.None), null);
    }

    private void Pass(double seconds)
    {
        for (var step = 0; step < 1000 * seconds; step++)
        {
            steps.RunAll();
            time.Advance(TimeSpan.FromMilliseconds(1));
        }

        Assert.False(running.IsCompleted, running.Exception?.ToString());
    }

    /// <summary>Holds what would run on the thread pool, until the test asks for it.</summary>
    private sealed class Steps : SynchronizationContext
    {
        private readonly ConcurrentQueue<Action> waiting = new();

        public override void Post(SendOrPostCallback d, object? state) => waiting.Enqueue(() => d(state));

        public void RunAll()
        {
            var outer = Current;
            SetSynchronizationContext(this);
            while (waiting.TryDequeue(out var step))
                step();
            SetSynchronizationContext(outer);
        }
    }
}
