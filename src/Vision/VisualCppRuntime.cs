using System.Runtime.InteropServices;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>Microsoft's library, which ONNX Runtime and OR-Tools need on Windows, and which we may not pass on.</summary>
internal static class VisualCppRuntime
{
    public const string Remedy =
        "Install or update Microsoft's Visual C++ runtime, from https://aka.ms/vs/17/release/vc_redist.x64.exe";

    private static readonly string[] Libraries = ["msvcp140", "vcruntime140", "vcruntime140_1"];

    /// <summary>The fault in the user's terms, if a library has failed to load for want of it. Otherwise null.</summary>
    public static InputException? Explain(Exception fault) =>
        OperatingSystem.IsWindows()
        && fault.GetBaseException() is DllNotFoundException
        && !Libraries.All(name => NativeLibrary.TryLoad(name, out _))
            ? new(default, "A library that this work needs cannot be loaded.", Remedy, fault)
            : null;
}
