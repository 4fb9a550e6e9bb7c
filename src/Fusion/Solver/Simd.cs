using System.Runtime.Intrinsics;

namespace VipLive.Fusion.Solver;

/// <summary>
/// The few vector operations that the kernels need, so that each kernel is written once for every width.
/// </summary>
internal unsafe interface ISimd<TVector>
    where TVector : struct
{
    static abstract int Lanes { get; }
    static abstract TVector Load(double* source);
    static abstract void Store(TVector value, double* destination);
    static abstract TVector LoadSingles(float* source);

    static abstract void StoreSingles(TVector value, float* destination);

    static abstract TVector Broadcast(double value);
    static abstract double Sum(TVector value);
    static abstract TVector Subtract(TVector a, TVector b);
    static abstract TVector Multiply(TVector a, TVector b);
    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector addend);
}

internal readonly unsafe struct Simd512 : ISimd<Vector512<double>>
{
    public static int Lanes => 8;
    public static Vector512<double> Load(double* source) => Vector512.Load(source);
    public static void Store(Vector512<double> value, double* destination) => value.Store(destination);
    public static Vector512<double> LoadSingles(float* source) =>
        Vector512.WidenLower(Vector256.Load(source).ToVector512Unsafe());

    public static void StoreSingles(Vector512<double> value, float* destination) =>
        Vector512.Narrow(value, value).GetLower().Store(destination);

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);
    public static double Sum(Vector512<double> value) => Vector512.Sum(value);
    public static Vector512<double> Subtract(Vector512<double> a, Vector512<double> b) => a - b;
    public static Vector512<double> Multiply(Vector512<double> a, Vector512<double> b) => a * b;

    public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> addend) =>
        Vector512.MultiplyAddEstimate(a, b, addend);
}

internal readonly unsafe struct Simd256 : ISimd<Vector256<double>>
{
    public static int Lanes => 4;
    public static Vector256<double> Load(double* source) => Vector256.Load(source);
    public static void Store(Vector256<double> value, double* destination) => value.Store(destination);
    public static Vector256<double> LoadSingles(float* source) =>
        Vector256.WidenLower(Vector128.Load(source).ToVector256Unsafe());

    public static void StoreSingles(Vector256<double> value, float* destination) =>
        Vector256.Narrow(value, value).GetLower().Store(destination);

    public static Vector256<double> Broadcast(double value) => Vector256.Create(value);
    public static double Sum(Vector256<double> value) => Vector256.Sum(value);
    public static Vector256<double> Subtract(Vector256<double> a, Vector256<double> b) => a - b;
    public static Vector256<double> Multiply(Vector256<double> a, Vector256<double> b) => a * b;

    public static Vector256<double> MultiplyAdd(Vector256<double> a, Vector256<double> b, Vector256<double> addend) =>
        Vector256.MultiplyAddEstimate(a, b, addend);
}

/// <summary>The portable width: NEON on Arm, SSE on older x86.</summary>
internal readonly unsafe struct Simd128 : ISimd<Vector128<double>>
{
    public static int Lanes => 2;
    public static Vector128<double> Load(double* source) => Vector128.Load(source);
    public static void Store(Vector128<double> value, double* destination) => value.Store(destination);
    public static Vector128<double> LoadSingles(float* source) =>
        Vector128.WidenLower(Vector128.CreateScalarUnsafe(*(double*)source).AsSingle());

    public static void StoreSingles(Vector128<double> value, float* destination) =>
        *(double*)destination = Vector128.Narrow(value, value).AsDouble().ToScalar();

    public static Vector128<double> Broadcast(double value) => Vector128.Create(value);
    public static double Sum(Vector128<double> value) => Vector128.Sum(value);
    public static Vector128<double> Subtract(Vector128<double> a, Vector128<double> b) => a - b;
    public static Vector128<double> Multiply(Vector128<double> a, Vector128<double> b) => a * b;

    public static Vector128<double> MultiplyAdd(Vector128<double> a, Vector128<double> b, Vector128<double> addend) =>
        Vector128.MultiplyAddEstimate(a, b, addend);
}
