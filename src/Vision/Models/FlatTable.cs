using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace VipLive.Vision;

/// <summary>A table in a FlatBuffers file, read by field number. An absent field is zero or empty.</summary>
internal readonly struct FlatTable(byte[] file, int start)
{
    public static FlatTable Root(byte[] file) => new(file, BinaryPrimitives.ReadInt32LittleEndian(file));

    public int Byte(int field) => Find(field) is { } place ? file[place] : 0;

    public int Integer(int field) => Find(field) is { } place ? IntegerAt(place) : 0;

    public FlatTable Table(int field) => new(file, Follow(Find(field) ?? throw new InvalidDataException("A table is missing.")));

    public ReadOnlySpan<byte> Bytes(int field) => Vector(field, 1);

    public int[] Integers(int field) => MemoryMarshal.Cast<byte, int>(Vector(field, sizeof(int))).ToArray();

    public FlatTable[] Tables(int field)
    {
        var tables = new FlatTable[Integers(field).Length];
        for (var index = 0; index < tables.Length; index++)
            tables[index] = new(file, Follow(Follow(Find(field)!.Value) + sizeof(int) * (index + 1)));
        return tables;
    }

    private ReadOnlySpan<byte> Vector(int field, int itemBytes) =>
        Find(field) is { } place ? file.AsSpan(Follow(place) + sizeof(int), IntegerAt(Follow(place)) * itemBytes) : [];

    private int? Find(int field)
    {
        var offsets = start - IntegerAt(start);
        var entry = 4 + 2 * field;
        return entry < ShortAt(offsets) && ShortAt(offsets + entry) is > 0 and var offset ? start + offset : null;
    }

    private int Follow(int place) => place + IntegerAt(place);

    private int IntegerAt(int place) => BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(place));

    private int ShortAt(int place) => BinaryPrimitives.ReadUInt16LittleEndian(file.AsSpan(place));
}
