namespace VipLive.Formats;

/// <summary>
/// Reads what a WitMotion sensor writes to its memory card: its frames, in a file that is called text.
/// </summary>
internal static class WitMotionLogReader
{
    public static FileClock Clock { get; } = new("WitMotion") { WrapsSeconds = [TimeOfDay.WrapSeconds] };

    public static bool Recognizes(FileHead head) => BinaryLog.Holds(head, new WitMotionDecoder().Measure);

    public static void Read(ImuReading reading)
    {
        var decoder = new WitMotionDecoder();
        var samples = new LoggedSamples(reading, Clock);
        void Take(ReadOnlySpan<byte> frame)
        {
            if (decoder.Decode(frame) is { } sample)
                samples.Add(sample with { DeviceSeconds = sample.DeviceSeconds ?? decoder.ClockSeconds });
        }

        var damagedCount = BinaryLog.Read(reading.Text.Path, decoder.Measure, Take, WitMotionDecoder.Closing);
        if (samples.Count == 0)
        {
            throw reading.Fault(
                "This WitMotion log holds no angles.", "Set the sensor to record acceleration and angles.");
        }

        samples.CopyTo(reading.Found.Rows(), damagedCount);
    }
}
