using System.Runtime.InteropServices;

namespace VipLive.Benchmarks;

/// <summary>Loads the system's OpenBLAS and CHOLMOD, held to one thread.</summary>
internal static unsafe partial class Rivals
{
    public const string OpenBlas = "libopenblas.so.0";
    public const string Cholmod = "libcholmod.so";

    /// <summary>Describes the BLAS that they run on. Null if either is not installed.</summary>
    public static string? Load()
    {
        if (!OperatingSystem.IsLinux())
            return null;

        // CHOLMOD asks OpenMP for four threads whatever OMP_NUM_THREADS says.
        foreach (var name in new[] { "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "OMP_THREAD_LIMIT" })
            _ = SetEnvironment(name, "1", overwrite: 1);
        if (!NativeLibrary.TryLoad(OpenBlas, out var blas) || !NativeLibrary.TryLoad(Cholmod, out var cholmod))
            return null;

        string? Text(string function) => Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)NativeLibrary.GetExport(blas, function))());
        var threadCount = ((delegate* unmanaged<int>)NativeLibrary.GetExport(blas, "openblas_get_num_threads"))();
        var forced = Environment.GetEnvironmentVariable("OPENBLAS_CORETYPE") is null ? "its own choice" : "forced by OPENBLAS_CORETYPE";
        var isShared = NativeLibrary.TryGetExport(cholmod, "openblas_get_corename", out _);
        return $"{Text("openblas_get_config")}\nkernel {Text("openblas_get_corename")} ({forced}), {threadCount} thread(s); "
            + (isShared ? "CHOLMOD runs on it too" : "warning: CHOLMOD runs on another BLAS, which may be far slower");
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);
}
