namespace VipLive.Sessions.Tests;

public sealed class StampsTests
{
    [Fact]
    public void Counting_agrees_with_a_plain_count_however_uneven_the_stamps()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 500; trial++)
        {
            var stamps = Enumerable.Range(0, random.Next(40)).Select(_ => Math.Round(Math.Pow(10 * random.NextDouble(), 3))).Order();
            KeypointFrame[] frames = [.. stamps.Select(stamp => new KeypointFrame(0, stamp, []))];
            foreach (var time in stamps.Concat([double.NegativeInfinity, double.PositiveInfinity, double.NaN, 0.5]).Concat(frames.Select(frame => frame.TimeSeconds)))
                Assert.Equal(frames.Count(frame => frame.TimeSeconds <= time), Stamps.CountUpTo<KeypointFrame>(frames, time));
        }
    }
}
