using System.Runtime.InteropServices;
using System.Runtime.Loader;
using System.Text;
using Microsoft.ML.OnnxRuntime;
using OpenCvSharp;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>Loads OpenCV and ONNX Runtime when a camera first needs them, so that everything else runs where they cannot load.</summary>
internal static class NativeLibraries
{
    private static readonly Lazy<bool> OpenCv = new(LoadOpenCv);
    private static readonly Lazy<bool> OnnxRuntime = new(LoadOnnxRuntime);

    /// <exception cref="InputException">It cannot be loaded.</exception>
    public static void RequireOpenCv() => _ = OpenCv.Value;

    /// <exception cref="InputException">It cannot be loaded.</exception>
    public static void RequireOnnxRuntime() => _ = OnnxRuntime.Value;

    /// <summary>Makes the calling thread give way to the others, for good.</summary>
    public static void LowerThreadPriority()
    {
        // On Linux .NET ignores a thread's priority, and nice applies to one thread.
        if (OperatingSystem.IsLinux())
            _ = Nice(5);
        else
            Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
    }

    private static bool LoadOpenCv()
    {
        // FFmpeg would print its own complaints around our message.
        SetNativeVariable("OPENCV_FFMPEG_LOGLEVEL", "-8");

        // A few bytes of header could otherwise claim gigabytes.
        foreach (var side in (string[])["WIDTH", "HEIGHT"])
            SetNativeVariable($"OPENCV_IO_MAX_IMAGE_{side}", FormattableString.Invariant($"{Limits.PictureSidePixels}"));
        if (!TryLoad("OpenCvSharpExtern"))
        {
            var remedy = OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture == Architecture.X64
                ? "Install what it needs; on Debian and Ubuntu: sudo apt-get install libgtk-3-0 libdrm2 libatomic1"
                : "It is included for Linux on x64 only. Put OpenCvSharp 4.13's native library for this system "
                    + $"in {AppContext.BaseDirectory}, or give the camera a keypoints file.";
            throw new InputException(default, "OpenCV, which reads cameras and videos, cannot be loaded.", remedy);
        }

        Cv2.SetLogLevel(LogLevel.SILENT);

        // Its pool would spin on every core for work that takes a millisecond.
        Cv2.SetNumThreads(0);
        return true;
    }

    private static bool LoadOnnxRuntime()
    {
        SetNativeVariable("ORT_DISABLE_TELEMETRY", "1");
        if (!TryLoad("onnxruntime"))
        {
            throw new InputException(
                default,
                "ONNX Runtime, which runs the keypoint detector, cannot be loaded.",
                "Build or install VipLive again on this computer, or give the camera a keypoints file.");
        }

        OrtEnv.Instance().DisableTelemetryEvents();
        return true;
    }

    /// <summary>Loads a library from beside the program, where OpenCvSharp would not look by itself.</summary>
    private static bool TryLoad(string name)
    {
        if (!NativeLibrary.TryLoad(name, typeof(NativeLibraries).Assembly, DllImportSearchPath.AssemblyDirectory, out var handle))
            return false;
        AssemblyLoadContext.Default.ResolvingUnmanagedDll += (_, wanted) => wanted == name ? handle : 0;
        return true;
    }

    private static void SetNativeVariable(string name, string value)
    {
        // Except on Windows, .NET keeps its own copy of the environment.
        Environment.SetEnvironmentVariable(name, value);
        if (!OperatingSystem.IsWindows())
            _ = SetEnvironment(Encoding.ASCII.GetBytes(name + '\0'), Encoding.ASCII.GetBytes(value + '\0'), overwrite: 1);
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetEnvironment(byte[] name, byte[] value, int overwrite);

    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);
}
