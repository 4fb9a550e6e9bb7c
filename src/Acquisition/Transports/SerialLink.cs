using System.IO.Ports;

namespace VipLive.Acquisition;

/// <summary>A serial port at 8N1 without flow control, with DTR and RTS raised.</summary>
internal sealed class SerialLink : IByteLink, IDisposable
{
    private static readonly TimeSpan WritePatience = TimeSpan.FromSeconds(2);

    private readonly SerialPort port;
    private readonly TimeProvider time;
    private readonly byte[] buffer = new byte[4096];

    // A read outlives its time-out, since cancelling one can lose bytes and does not work on Windows.
    private Task<int>? reading;

    private SerialLink(SerialPort port, TimeProvider time)
    {
        this.port = port;
        this.time = time;
    }

    /// <summary>The ports that a USB sensor could be on. Linux's lasting names are preferred to its numbers, which change.</summary>
    public static IEnumerable<string> UsbPorts()
    {
        const string LastingNames = "/dev/serial/by-id";
        try
        {
            return Directory.GetFiles(LastingNames);
        }
        catch (DirectoryNotFoundException)
        {
            // The folder comes and goes with the first and the last device.
            return SerialPort.GetPortNames().Where(name =>
                name.StartsWith("COM", StringComparison.Ordinal) || name.Contains("ttyUSB") || name.Contains("ttyACM")
                    || name.Contains("cu.usb"));
        }
    }

    /// <param name="absenceAdvice">What else to try if there is no such port.</param>
    public static SerialLink Open(string name, int baudRate, TimeProvider time, string absenceAdvice = "")
    {
        var port = Prepare(name, baudRate);
        try
        {
            OpenWithOrWithoutLines(port);
            port.DiscardInBuffer();
            return new(port, time);
        }
        catch (Exception exception) when (IsPortFault(exception))
        {
            port.Dispose();
            throw new DeviceException(Explain(name, exception, absenceAdvice), exception);
        }
    }

    /// <summary>
    /// Boards with USB of their own send nothing until DTR is up, and an MTi heeds RTS. .NET lowers both unless told
    /// before opening, and raising one after the other then restarts an ESP32, or sends it to its boot loader.
    /// </summary>
    public static SerialPort Prepare(string name, int baudRate) =>
        new(name, baudRate) { DtrEnable = true, RtsEnable = true };

    /// <summary>Why a port did not open, and what to do. .NET reports most causes as a denial, with the real one inside.</summary>
    public static string Explain(string name, Exception exception, string absenceAdvice = "")
    {
        const int PermissionDenied = 13, Busy = 16;
        if (OperatingSystem.IsWindows() ? !SerialPort.GetPortNames().Contains(name) : !Path.Exists(name))
            return $"There is no port {name}. Plug the sensor in; 'viplive devices' lists the ports.{absenceAdvice}";
        if (exception.InnerException?.HResult == PermissionDenied)
            return $"No permission to open {name}. Run 'sudo usermod -aG dialout $USER', then log in again.";
        return exception.InnerException?.HResult == Busy || (OperatingSystem.IsWindows() && exception is UnauthorizedAccessException)
            ? $"Another program is using {name}. Close it."
            : $"{name} does not open as a serial port ({exception.GetBaseException().Message.TrimEnd('.')}). Check the address.";
    }

    /// <summary>Changes the line's speed, and returns false if the adapter does not have it.</summary>
    public bool TrySetBaudRate(int baudRate)
    {
        try
        {
            port.BaudRate = baudRate;
            return true;
        }
        catch (Exception exception) when (IsPortFault(exception))
        {
            DeviceLog.Shared.PortRefused(exception);
            return false;
        }
    }

    public async Task<ReadOnlyMemory<byte>> ReadAsync(double patienceSeconds, CancellationToken cancellation)
    {
        try
        {
            reading ??= port.BaseStream.ReadAsync(buffer, 0, BytesToAskFor(), CancellationToken.None);
            var count = await reading.WaitAsync(IByteLink.Patience(patienceSeconds), time, cancellation);
            reading = null;
            return count > 0 ? buffer.AsMemory(0, count) : throw Lost(null);
        }
        catch (TimeoutException) when (reading is { IsFaulted: false })
        {
            return default;
        }
        catch (Exception exception) when (IsPortFault(exception) && !cancellation.IsCancellationRequested)
        {
            throw Lost(exception);
        }
    }

    public async Task WriteAsync(byte[] bytes, CancellationToken cancellation)
    {
        try
        {
            await port.BaseStream.WriteAsync(bytes, cancellation).AsTask().WaitAsync(WritePatience, time, cancellation);
        }
        catch (Exception exception) when (IsPortFault(exception) && !cancellation.IsCancellationRequested)
        {
            throw Lost(exception);
        }
    }

    public void Dispose()
    {
        try
        {
            port.Dispose();
        }
        catch (Exception exception) when (IsPortFault(exception))
        {
            // Closing flushes, which fails on a port that was pulled out.
            DeviceLog.Shared.PortRefused(exception);
        }
    }

    private static void OpenWithOrWithoutLines(SerialPort port)
    {
        try
        {
            port.Open();
        }
        catch (IOException exception)
        {
            // Virtual ports and some adapters have no such lines.
            DeviceLog.Shared.PortRefused(exception);
            port.DtrEnable = false;
            port.RtsEnable = false;
            port.Open();
        }
    }

    private static bool IsPortFault(Exception exception) => exception
        is IOException or UnauthorizedAccessException or InvalidOperationException or ArgumentException or TimeoutException
        or OperationCanceledException;

    /// <summary>Windows leaves it to the port's driver to end a read early, and Wine's waits for all that was asked.</summary>
    private int BytesToAskFor() =>
        OperatingSystem.IsWindows() ? Math.Clamp(port.BytesToRead, 1, buffer.Length) : buffer.Length;

    private DeviceException Lost(Exception? cause) => new($"{port.PortName} went away. Check the cable.", cause);
}
