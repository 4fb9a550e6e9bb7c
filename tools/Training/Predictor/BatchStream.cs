using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Simulation;
using VipLive.Training.Clips;
using VipLive.Training.Motions;

namespace VipLive.Training.Predictor;

/// <summary>
/// Writes training batches for <c>python/train.py</c>, so that the features are made by the code that tracks. After a
/// line of JSON with the sizes, each batch is four arrays of floats: past inputs, future inputs, targets, and how each
/// row begins. A row goes on from the same row of the batch before. The second half of the rows may look ahead.
/// </summary>
internal static class BatchStream
{
    private const int RowCount = 64;

    // Every row begins afresh with a round, from the seed and the round's number. So training can resume exactly.
    private const int RoundBatches = 100;
    private const double EndChance = 0.2;
    private const double TwistWeight = 0.3;

    private enum Beginning { GoesOn, Unknown, Upright }

    public static void Write(Repertoire repertoire, int seed, int firstRound, Stream output)
    {
        using var writer = new BinaryWriter(output);
        writer.Write((Layout().ToJsonString() + "\n").AsSpan());
        const int PastLength = Episode.StepCount * MotionFeatures.PastCount;
        const int FutureLength = Episode.StepCount * MotionFeatures.FutureCount;
        const int TargetLength = Episode.StepCount * Episode.TargetCount;
        var past = new float[RowCount * PastLength];
        var future = new float[RowCount / 2 * FutureLength];
        var targets = new float[RowCount * TargetLength];
        var beginnings = new float[RowCount];
        for (var round = firstRound; ; round++)
        {
            var dice = new Dice(new Noise((ulong)seed)[round].Seed);
            var episodes = new Episode[RowCount];
            for (var batch = 0; batch < RoundBatches; batch++)
            {
                for (var row = 0; row < RowCount; row++)
                {
                    beginnings[row] = (int)Beginning.GoesOn;
                    if (batch == 0 || (episodes[row].MayEnd && dice.Chance(EndChance)))
                    {
                        episodes[row] = new(repertoire, dice);
                        beginnings[row] = (int)(episodes[row].IsKnownUpright ? Beginning.Upright : Beginning.Unknown);
                    }

                    episodes[row].Write(
                        past.AsSpan(row * PastLength, PastLength),
                        row < RowCount / 2 ? [] : future.AsSpan((row - RowCount / 2) * FutureLength, FutureLength),
                        targets.AsSpan(row * TargetLength, TargetLength));
                }

                foreach (var values in (ReadOnlySpan<float[]>)[past, future, targets, beginnings])
                    writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
                writer.Flush();
            }
        }
    }

    private static JsonObject Layout() => new()
    {
        ["rows"] = RowCount,
        ["steps"] = Episode.StepCount,
        ["round_batches"] = RoundBatches,
        ["past"] = MotionFeatures.PastCount,
        ["future"] = MotionFeatures.FutureCount,
        ["contacts"] = ContactPoints.Count,
        ["summary"] = Episode.SummaryCount,
        ["usual_deviation"] = MotionOutputs.UsualDeviation,
        ["credit"] = ClipLibrary.Credit,
        ["axis_weights"] = new JsonArray([.. MotionOutputs.Bones.Select(AxisWeights)]),
    };

    /// <summary>Roughly how far a turn about each axis moves the joints that users look at.</summary>
    private static JsonArray AxisWeights(Joint bone)
    {
        var importance = bone switch
        {
            Joint.LeftHip or Joint.RightHip or Joint.LeftShoulder or Joint.RightShoulder => 2,
            Joint.LeftKnee or Joint.RightKnee or Joint.Spine3 => 1,
            Joint.LeftCollar or Joint.RightCollar or Joint.Neck or Joint.Head or Joint.LeftWrist or Joint.RightWrist =>
                0.1,
            _ => 0.5,
        };
        var weights = (new Vector3D(1, 1, 1) - bone.TwistAxis() * (1 - TwistWeight)) * importance;
        return [weights.X, weights.Y, weights.Z];
    }
}
