using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Training.Clips;

/// <summary>
/// Reads the larger set of CMU clips: an <c>index.csv</c>, and for each actor an .npz of differences between frames.
/// All were retargeted to one figure, so only their rotations and roughly their paths are the actors' own.
/// </summary>
internal static partial class PackedCorpus
{
    private const double UnitRadians = 0.002;
    private const int NodeCount = 19;
    private const double HeightMeters = 1.7;

    // How much longer the template's strides are than the figure's, at that height.
    private const double UsualPathScale = 1.05;

    // By node, in the files' order. The right side follows the left.
    private static readonly int[] Parents = [-1, 0, 1, 2, 3, 2, 5, 6, 7, 0, 9, 10, 2, 12, 13, 14, 0, 16, 17];

    // By joint: the node whose rotation its bone has. The hand only twists, and a sensor near the wrist turns with it.
    private static readonly int[] Nodes =
        [0, 9, 16, 1, 10, 17, 1, 11, 18, 2, 11, 18, 3, 5, 12, 4, 6, 13, 8, 15, 8, 15, 8, 15];

    private static readonly Proportions Template = Proportions.FromHeight(HeightMeters);

    /// <summary>The clips that are listed and usable, in order, each read when it is asked for.</summary>
    public static List<(string Name, Func<Clip> Read)> List(string folder)
    {
        var indexPath = Path.Combine(folder, "index.csv");
        if (!File.Exists(indexPath))
            throw new InputException(new(folder), "There is no index.csv here.", "Point --corpus at the packed clips.");
        using var rows = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(indexPath);
        List<(string, Func<Clip>)> clips = [];
        foreach (var row in rows)
        {
            var name = row["clip"].ToString();
            var path = Path.Combine(folder, row["file"].ToString());
            var sourceHz = int.Parse(row["source_hz"].Span, CultureInfo.InvariantCulture);
            if (!OffTheFloor().IsMatch(row["description"].ToString()))
                clips.Add((name, () => Read(path, name) with { SourceHz = sourceHz, HasWrists = false }));
        }

        return clips;
    }

    private static Clip Read(string path, string name)
    {
        using var archive = ZipFile.OpenRead(path);
        var channels = NpzFile.Read(archive, "channels").Values;
        var turns = NpzFile.Read(archive, $"{name}.rot");
        var moves = NpzFile.Read(archive, $"{name}.pos");
        var sums = new short[3 * NodeCount];
        var roots = new Vector3D[moves.Shape[1]];
        var frames = new Pose[roots.Length];
        var root = Vector3D.Zero;
        for (var frame = 0; frame < frames.Length; frame++)
        {
            for (var channel = 0; channel < channels.Length; channel++)
                sums[(int)channels[channel]] += (short)turns.At(channel, frame);
            roots[frame] = root += new Vector3D(moves.At(0, frame), moves.At(1, frame), moves.At(2, frame)) / 1000;
            frames[frame] = Pose.FromWorldRotations(Template, default, Bones(sums));
        }

        var scale = PathScale(frames, roots);
        return new Clip(
            name,
            Template,
            [.. frames.Zip(roots, (pose, at) => Pose.FromWorldRotations(Template, at * scale, pose.WorldFromBone))])
            .OnTheFloor();
    }

    private static Rotation[] Bones(short[] sums)
    {
        Vector3D Turn(int node) => new Vector3D(sums[3 * node], sums[3 * node + 1], sums[3 * node + 2]) * UnitRadians;
        var worldFromNode = new Rotation[NodeCount];
        for (var node = 0; node < NodeCount; node++)
        {
            worldFromNode[node] =
                (node == 0 ? Rotation.Identity : worldFromNode[Parents[node]]) * Rotation.Exp(Turn(node));
        }
        Rotation[] bones =
            [.. Skeleton.Joints.Select(joint => worldFromNode[Nodes[(int)joint]] * CmuRetargeting.Splay(joint))];

        // The figure has one joint for CMU's lower two of the spine, and one for its upper neck and head. In the clips
        // that have all of them, these shares give the lowest to within a degree.
        bones[(int)Joint.Spine1] = bones[0] * Rotation.Exp(Turn(1) * 0.66 - Turn(2) * 0.61);
        bones[(int)Joint.Neck] = Rotation.Slerp(bones[(int)Joint.Neck], bones[(int)Joint.Head], 0.3);
        return bones;
    }

    /// <summary>The scale of the path at which the template's lower foot slides least.</summary>
    private static double PathScale(Pose[] frames, Vector3D[] roots)
    {
        const int Reach = 6;
        const double LargestSlideMeters = 0.04;
        const double PriorSquaredMeters = 0.05;
        var products = PriorSquaredMeters * UsualPathScale;
        var squares = PriorSquaredMeters;
        for (var frame = 0; frame + Reach < frames.Length; frame++)
        {
            Vector3D At(int index, ContactPoint point) => point.Underside(frames[index], Template);
            var lowest = Enum.GetValues<ContactPoint>().MinBy(point => At(frame + Reach / 2, point).Y);
            var travel = (roots[frame + Reach] - roots[frame]).Horizontal;
            var stride = (At(frame, lowest) - At(frame + Reach, lowest)).Horizontal;
            if ((travel * UsualPathScale - stride).Length > LargestSlideMeters)
                continue;
            products += travel.Dot(stride);
            squares += travel.LengthSquared;
        }

        return products / squares;
    }

    /// <summary>
    /// Climbing has distorted legs and wrong heights. Balls, boards and the swimmers' stool are no floor.
    /// </summary>
    [GeneratedRegex(
        @"^[^\[]*(ladder|playground|off ledge|ball (walk|mount))|Skateboard|\[Swimming", RegexOptions.IgnoreCase)]
    private static partial Regex OffTheFloor();
}
