using CsCheck;
using Microsoft.Extensions.Time.Testing;
using VipLive.Body;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Acquisition.Tests;

internal static class Streams
{
    /// <summary>Runs a property over the same few hundred sources of randomness every time.</summary>
    public static void ForAll(Action<Random> property)
    {
        var generator = new PCG(1, 1);
        for (var run = 0; run < 300; run++)
            property(new(Gen.Int.Generate(generator, null, out _)));
    }

    public static ImuSample Sample(Random random)
    {
        Vector3D Vector(double scale) =>
            new Vector3D(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5) * scale;
        return new(0, Rotation.Exp(Vector(6)), Vector(60));
    }

    /// <summary>The bytes with a run of up to 30 flipped, dropped or inserted.</summary>
    public static byte[] Damage(byte[] bytes, Random random)
    {
        var start = random.Next(bytes.Length);
        var noise = new byte[random.Next(1, 30)];
        random.NextBytes(noise);
        var kind = random.Next(3);
        return [.. bytes[..start], .. kind == 0 ? [] : noise, .. bytes[Math.Min(bytes.Length, start + (kind == 1 ? 0 : noise.Length))..]];
    }

    /// <summary>The frames of a stream that arrives in random pieces, or with no randomness, whole.</summary>
    public static List<byte[]> Frames(Framer framer, byte[] bytes, Random? random = null)
    {
        var frames = new List<byte[]>();
        for (var start = 0; start < bytes.Length;)
        {
            var length = Math.Min(bytes.Length - start, random?.Next(1, 50) ?? bytes.Length);
            framer.Push(bytes.AsSpan(start, length));
            start += length;
            while (framer.TryRead(out var frame))
                frames.Add(frame.ToArray());
        }

        return frames;
    }

    public static void AssertSame(ImuSample expected, DeviceSample? actual, double tolerance)
    {
        Near.Equal(expected.ZUpFromSensor, actual!.Value.ZUpFromSensor, tolerance);
        Near.Equal(expected.SpecificForce!.Value, actual.Value.SpecificForce!.Value, 50 * tolerance);
    }
}

/// <summary>A feed whose clock the test owns.</summary>
internal sealed class FeedRig
{
    public FeedRig()
    {
        Clock = new(Time);
        Clock.Start();
        Channel = new(SensorKey.Imu(0), Clock, 4096);
        Feed = new(Channel, Clock);
    }

    public FakeTimeProvider Time { get; } = new();
    public SessionClock Clock { get; }
    public SensorChannel Channel { get; }
    public ImuFeed Feed { get; }

    /// <summary>Lets time pass, and calls a protocol as often as its host would.</summary>
    public void Pass(double seconds, Action advance)
    {
        for (var step = 0; step < Math.Round(100 * seconds); step++)
        {
            Time.Advance(TimeSpan.FromMilliseconds(10));
            advance();
        }
    }

    public List<ImuSample> Read() => Channel.ReadUntil(double.PositiveInfinity).ConvertAll(reading => (ImuSample)reading.Value);
}
