namespace VipLive.Acquisition;

/// <summary>Tells text at a wrong baud rate from the short burst of noise with which some boards start.</summary>
internal sealed class NoiseWatch
{
    private const double WindowSeconds = 0.5;
    private const int LastingWindows = 3;

    private double? windowStartSeconds;
    private int oddCount;
    private int byteCount;
    private int noisyWindowCount;

    public bool IsLasting => noisyWindowCount >= LastingWindows;

    /// <summary>How many of the bytes are neither printable ASCII nor white space.</summary>
    public static int CountOdd(ReadOnlySpan<byte> bytes)
    {
        var count = 0;
        foreach (var value in bytes)
            count += value is (>= 0x20 and < 0x7F) or 0x09 or 0x0A or 0x0D ? 0 : 1;
        return count;
    }

    /// <summary>Random bytes are six parts in ten odd. Text with signs such as ° and µ stays below a third.</summary>
    public static bool IsNoise(int oddCount, int byteCount) => 3 * oddCount > byteCount;

    public void Add(ReadOnlySpan<byte> bytes, double nowSeconds)
    {
        oddCount += CountOdd(bytes);
        byteCount += bytes.Length;
        windowStartSeconds ??= nowSeconds;
        if (nowSeconds - windowStartSeconds < WindowSeconds)
            return;
        noisyWindowCount = IsNoise(oddCount, byteCount) ? noisyWindowCount + 1 : 0;
        windowStartSeconds = nowSeconds;
        oddCount = 0;
        byteCount = 0;
    }
}
