using System.Security.Cryptography;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>
/// A video's detections as bytes. Unlike a keypoint file it rounds nothing, so a later solve is given exactly what the
/// first was. It ends in a checksum over its key and its content.
/// </summary>
internal static class DetectionFile
{
    public static byte[] Encode(string key, KeypointFrame[] frames)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(key);
        writer.Write(frames.Length);
        foreach (var frame in frames)
        {
            writer.Write(frame.Index);
            writer.Write(frame.TimeSeconds);
            writer.Write(frame.People.Count);
            foreach (var person in frame.People)
            {
                writer.Write(person.Keypoints.Length);
                foreach (var (x, y, confidence) in person.Keypoints)
                {
                    writer.Write(x);
                    writer.Write(y);
                    writer.Write(confidence);
                }
            }
        }

        writer.Write(SHA256.HashData(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        return bytes.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are damaged, or were written for another key.</exception>
    public static KeypointFrame[] Decode(string key, byte[] bytes)
    {
        var length = bytes.Length - SHA256.HashSizeInBytes;
        if (length <= 0 || !bytes.AsSpan(length).SequenceEqual(SHA256.HashData(bytes.AsSpan(0, length))))
            throw new InvalidDataException("Its checksum is wrong.");
        using var reader = new BinaryReader(new MemoryStream(bytes));
        if (reader.ReadString() != key)
            throw new InvalidDataException("It belongs to another video or detector.");

        T[] ReadList<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
        Keypoint ReadPoint() => new(reader.ReadSingle(), reader.ReadSingle(), reader.ReadSingle());
        Detection ReadPerson() => new(ReadList(ReadPoint));
        return ReadList(() => new KeypointFrame(reader.ReadInt64(), reader.ReadDouble(), ReadList(ReadPerson)));
    }
}
