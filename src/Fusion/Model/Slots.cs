using System.Runtime.CompilerServices;

namespace VipLive.Fusion.Model;

/// <summary>
/// What the modules keep in a frame, a chain or another shared object: one value of each type. Each module reads its
/// own through an extension property, so the shared types need not know the modules.
/// </summary>
internal sealed class Slots
{
    private static int typeCount;
    private object?[] values = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Get<T>()
        where T : class =>
        Unsafe.As<T>(values[Key<T>.Index]!);

    public void Add<T>(T value)
        where T : class
    {
        Array.Resize(ref values, Math.Max(values.Length, Key<T>.Index + 1));
        values[Key<T>.Index] = value;
    }

    private static class Key<T>
    {
        public static readonly int Index = Interlocked.Increment(ref typeCount) - 1;
    }
}
