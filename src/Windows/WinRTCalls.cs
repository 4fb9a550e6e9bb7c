using VipLive.Acquisition;
using Windows.Devices.Bluetooth.GenericAttributeProfile;

namespace VipLive.Windows;

/// <summary>Gives calls to Windows' Bluetooth a time limit, and has them fail in the user's words.</summary>
internal sealed class WinRTCalls(TimeProvider time)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    public TimeProvider Time => time;

    public static void Require(GattCommunicationStatus status)
    {
        if (status != GattCommunicationStatus.Success)
        {
            throw new DeviceException(status switch
            {
                GattCommunicationStatus.Unreachable => "The sensor does not answer. Switch it on, and bring it near.",
                GattCommunicationStatus.AccessDenied => "Another program is using the sensor. Close it.",
                _ => "The sensor refused a request. Restart it, and remove it from Windows' paired devices.",
            });
        }
    }

    /// <summary>For what must not fail, although Windows throws once the radio has gone.</summary>
    public static void Release(Action release)
    {
        try
        {
            release();
        }
        catch (Exception error)
        {
            DeviceLog.Shared.Unreachable(Explain(error));
        }
    }

    /// <param name="calls">They are given the token that ends them.</param>
    public async Task RunAsync(Func<CancellationToken, Task> calls, CancellationToken cancellation)
    {
        using var patience = new CancellationTokenSource(Patience, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, patience.Token);
        try
        {
            // Replies come on Windows' own threads, which must not run the caller.
            await calls(either.Token).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        }
        catch (Exception error) when (error is not DeviceException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw Explain(error);
        }
    }

    // WinRT turns each error code into whichever of .NET's exceptions is nearest, so that any may come.
    private static DeviceException Explain(Exception error) => new(
        error.GetBaseException() switch
        {
            OperationCanceledException => "Bluetooth does not answer. Switch the sensor on, and bring it near.",
            UnauthorizedAccessException => "Windows denies access to the sensor. Close other programs that use it.",
            var cause => $"Bluetooth failed (0x{cause.HResult:X8}). Check that it is on in Windows' settings.",
        },
        error);
}
