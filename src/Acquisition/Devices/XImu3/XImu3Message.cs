using System.Buffers.Binary;
using System.Globalization;
using System.Text.Json;

namespace VipLive.Acquisition;

/// <summary>
/// One line from an x-IMU3. Data is a letter, microseconds and numbers: as text with commas, or in binary with 0x80
/// added to the letter. There is no checksum, so its length is all that can be checked.
/// </summary>
internal abstract record XImu3Message
{
    public const char Quaternion = 'Q';
    public const char Inertial = 'I';
    public const char Battery = 'B';

    private const byte Escape = 0xDB;
    private const int StampBytes = 8;

    /// <summary>Null for a damaged line.</summary>
    /// <param name="line">With its end.</param>
    public static XImu3Message? Read(ReadOnlySpan<byte> line)
    {
        if (line is not [var first, .. var body, (byte)'\n'])
            return null;
        var letter = (char)(first & 0x7F);
        var count = letter switch { Quaternion => 4, Inertial => 6, Battery => 3, _ => 0 };
        return first switch
        {
            (byte)'{' => ReadAnswer(line),
            _ when count == 0 => letter is '^' or (>= 'A' and <= 'Z') ? new Other() : null,
            < 0x80 => ReadText(letter, body, count),
            _ => ReadBinary(letter, body, count),
        };
    }

    /// <summary>Firmware of different ages spells one key in snake case and in camel case.</summary>
    public static bool IsSameKey(string first, string second) =>
        first.Replace("_", "").Equals(second.Replace("_", ""), StringComparison.OrdinalIgnoreCase);

    private static Answer? ReadAnswer(ReadOnlySpan<byte> line)
    {
        try
        {
            using var document = JsonDocument.Parse(line.ToArray());
            return document.RootElement.EnumerateObject().ToList() is [var only]
                ? new(only.Name, only.Value.GetRawText())
                : null;
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static Data? ReadText(char letter, ReadOnlySpan<byte> body, int count)
    {
        if (body is not [(byte)',', .. var fields])
            return null;
        var numbers = new List<double>();
        foreach (var field in fields.Split((byte)','))
        {
            if (!double.TryParse(fields[field], NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
                return null;
            numbers.Add(number);
        }

        return numbers.Count == 1 + count ? new(letter, numbers[0] / 1e6, [.. numbers[1..]]) : null;
    }

    private static Data? ReadBinary(char letter, ReadOnlySpan<byte> body, int count)
    {
        Span<byte> bytes = stackalloc byte[StampBytes + sizeof(float) * count];
        for (var place = 0; place < bytes.Length; place++)
        {
            if (body is [] or [Escape] or [Escape, not (0xDC or 0xDD), ..])
                return null;
            bytes[place] = body is [Escape, 0xDC, ..] ? (byte)'\n' : body[0];
            body = body[(body[0] == Escape ? 2 : 1)..];
        }

        var values = new double[count];
        for (var index = 0; index < count; index++)
            values[index] = BinaryPrimitives.ReadSingleLittleEndian(bytes[(StampBytes + sizeof(float) * index)..]);
        return body.IsEmpty ? new(letter, BinaryPrimitives.ReadUInt64LittleEndian(bytes) / 1e6, values) : null;
    }

    /// <param name="Values">
    /// w, x, y, z; or three of degrees a second and three of g; or percent, volts and state.
    /// </param>
    public sealed record Data(char Letter, double DeviceSeconds, double[] Values) : XImu3Message;

    /// <param name="Json">The value as it was written.</param>
    public sealed record Answer(string Key, string Json) : XImu3Message;

    /// <summary>A kind that tracking has no use for.</summary>
    public sealed record Other : XImu3Message;
}
