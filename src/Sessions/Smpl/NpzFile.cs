using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace VipLive.Sessions;

/// <summary>An array of NumPy's, in either order of storage.</summary>
internal sealed record NumericArray(int[] Shape, bool IsFortranOrder, float[] Values)
{
    public double At(params ReadOnlySpan<int> indices)
    {
        var place = 0;
        for (var step = 0; step < indices.Length; step++)
        {
            var axis = IsFortranOrder ? indices.Length - 1 - step : step;
            place = place * Shape[axis] + indices[axis];
        }

        return Values[place];
    }
}

/// <summary>Reads arrays of numbers from an .npz. It never unpickles, since that can run code.</summary>
internal static partial class NpzFile
{
    // SMPL-X with all its 400 shape directions has 12.6 million.
    private const int MostValues = 16_000_000;

    /// <exception cref="InvalidDataException">With the cause as a sentence.</exception>
    public static NumericArray Read(ZipArchive archive, string name)
    {
        using var file = new BinaryReader(
            new BufferedStream(
                (archive.GetEntry($"{name}.npy") ?? throw new InvalidDataException($"It has no array called {name}."))
                    .Open()));
        if (file.ReadBytes(8) is not [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', var version, _])
            throw new InvalidDataException($"Its {name} is not a NumPy array.");
        var headerBytes = version == 1 ? file.ReadUInt16() : Math.Min(file.ReadUInt32(), ushort.MaxValue);
        var header = Header().Match(Encoding.Latin1.GetString(file.ReadBytes((int)headerBytes)));
        if (!header.Success)
            throw new InvalidDataException($"Its {name} is pickled, sparse or otherwise not a plain array of floats.");

        int[] shape =
            [.. header.Groups["size"].Captures.Select(size => int.Parse(size.Value, CultureInfo.InvariantCulture))];
        var count = shape.Aggregate(1.0, (product, size) => product * size);
        if (count > MostValues)
            throw new InvalidDataException($"Its {name} has more than 16 million numbers.");

        var values = new float[(int)count];
        var isBigEndian = header.Groups["order"].Value == ">";
        var type = header.Groups["type"].Value;
        Span<byte> bytes = stackalloc byte[type[1] - '0'];
        for (var index = 0; index < values.Length; index++)
        {
            file.BaseStream.ReadExactly(bytes);
            if (isBigEndian)
                bytes.Reverse();
            values[index] = type switch
            {
                "i2" => BinaryPrimitives.ReadInt16LittleEndian(bytes),
                "i4" => BinaryPrimitives.ReadInt32LittleEndian(bytes),
                "f4" => BinaryPrimitives.ReadSingleLittleEndian(bytes),
                _ => (float)BinaryPrimitives.ReadDoubleLittleEndian(bytes),
            };
        }

        return new(shape, header.Groups["fortran"].Value == "True", values);
    }

    [GeneratedRegex(@"'descr': *'(?<order>[<>])(?<type>f[48]|i[24])', *'fortran_order': *(?<fortran>True|False), *"
        + @"'shape': *\(((?<size>[0-9]{1,9})L?\b,? *)*\)")]
    private static partial Regex Header();
}
