using System.Globalization;
using System.IO.Compression;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Training.Clips;

/// <summary>A gzipped BVH clip in centimetres, read into metres.</summary>
internal sealed class BvhFile
{
    private const double MetersPerUnit = 0.01;

    private readonly List<Node> nodes = [];
    private readonly List<double[]> frames = [];

    private sealed record Node(string Name, int Parent, Vector3D Offset, string[] Channels);

    public double FrameSeconds { get; private set; }
    public int FrameCount => frames.Count;

    public static BvhFile Read(string path)
    {
        try
        {
            using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
            var file = new BvhFile();
            file.Parse(new Queue<string>(reader.ReadToEnd().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));
            return file;
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException or InvalidDataException)
        {
            throw new InputException(new(path), "This is not a whole gzipped BVH file.", "Replace it or move it out of the folder.");
        }
    }

    public int IndexOf(string name) => nodes.FindIndex(node => node.Name == name);

    public Vector3D Offset(string name) => nodes[IndexOf(name)].Offset;

    /// <summary>The root's position and every node's world rotation, in the order of <see cref="IndexOf"/>.</summary>
    public (Vector3D RootPosition, Rotation[] WorldFromNode) Frame(int index)
    {
        var position = Vector3D.Zero;
        var worldFromNode = new Rotation[nodes.Count];
        var column = 0;
        foreach (var (place, node) in nodes.Index())
        {
            var rotation = node.Parent < 0 ? Rotation.Identity : worldFromNode[node.Parent];
            foreach (var channel in node.Channels)
            {
                var axis = channel[0] == 'X' ? Vector3D.UnitX : channel[0] == 'Y' ? Vector3D.UnitY : Vector3D.UnitZ;
                var value = frames[index][column++];
                if (channel.EndsWith("rotation", StringComparison.Ordinal))
                    rotation *= Rotation.Exp(axis * double.DegreesToRadians(value));
                else if (node.Parent < 0)
                    position += axis * (value * MetersPerUnit);
            }

            worldFromNode[place] = rotation;
        }

        return (position, worldFromNode);
    }

    private void Parse(Queue<string> words)
    {
        double Number() => double.Parse(words.Dequeue(), CultureInfo.InvariantCulture);
        double NumberAfter(string keyword)
        {
            while (words.Dequeue() != keyword)
                continue;
            return Number();
        }

        var open = new Stack<int>([-1]);
        for (var word = words.Dequeue(); word != "MOTION"; word = words.Dequeue())
        {
            if (word is "ROOT" or "JOINT" or "End")
            {
                var name = words.Dequeue();
                var offset = new Vector3D(NumberAfter("OFFSET"), Number(), Number()) * MetersPerUnit;
                string[] channels = word == "End"
                    ? [] : [.. Enumerable.Range(0, (int)NumberAfter("CHANNELS")).Select(_ => words.Dequeue())];
                nodes.Add(new(name, open.Peek(), offset, channels));
                open.Push(nodes.Count - 1);
            }
            else if (word == "}")
            {
                open.Pop();
            }
        }

        var frameCount = NumberAfter("Frames:");
        FrameSeconds = NumberAfter("Time:");
        var columnCount = nodes.Sum(node => node.Channels.Length);
        while (frames.Count < frameCount)
            frames.Add([.. Enumerable.Range(0, columnCount).Select(_ => Number())]);
    }
}
