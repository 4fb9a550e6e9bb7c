using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>Reads IMU files into samples in a Z-up world and on one clock. A file of several sensors is read once.</summary>
/// <param name="isCausal">Whether a raw sample's orientation is worked out from no later sample, as it is live.</param>
internal sealed class ImuImport(List<SkippedRows> skipped, List<string> notes, bool isCausal = false)
{
    private readonly Dictionary<(string Path, double? RateHz, ColumnSettings? Columns), ImuFile> opened = [];
    private readonly List<(string Name, FileClock Clock, ImuSample[] Samples)> stamped = [];

    // Growing a list for each file would leave twice the take's size in garbage.
    private readonly List<ImuSample> scratch = [];

    public ImuFile Open(ImuSettings imu)
    {
        if (opened.TryGetValue((imu.File!, imu.FileRateHz, imu.Columns), out var known))
            return known;

        scratch.Clear();
        var file = ImuFormat.ReadAny(imu, scratch);
        if (file.IsYUp && imu.IsWorldYUp is null)
            notes.Add($"{Path.GetFileName(imu.File)} seems to have a Y-up world, and is read so. Set world_up to say which it has.");
        notes.AddRange(file.Notes);
        opened.Add((imu.File!, imu.FileRateHz, imu.Columns), file);
        return file;
    }

    /// <summary>The samples' times are final only after <see cref="AlignClocks"/>.</summary>
    public ImuSample[] Read(ImuSettings imu)
    {
        var file = Open(imu);
        var rows = file.Pick(imu);
        var samples = rows.Finish();
        if (rows.Skipped is { } unusable && !skipped.Contains(unusable))
            skipped.Add(unusable);
        if (samples[0].Raw is not null)
            RawSamples.Orient(samples, imu, isCausal, notes);
        else if (imu.IsWorldYUp ?? file.IsYUp)
            ImuFile.TurnToZUp(samples);
        var lacking = samples.Count(sample => sample.SpecificForce is null);
        if (lacking < samples.Length && lacking > Math.Max(Limits.SkippedRows, Limits.SkippedShare * samples.Length))
            notes.Add(Invariant($"{TakeChecks.Describe(imu.Id, imu.File)} has no acceleration in {lacking} of {samples.Length} rows."));
        if (file.Clock is { } clock)
            stamped.Add((Spelling.Quote(imu.Id), clock, samples));
        return samples;
    }

    public void AlignClocks() => SharedClock.Align(stamped, notes);
}
