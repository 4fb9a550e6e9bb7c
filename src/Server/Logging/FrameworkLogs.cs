using Microsoft.Extensions.Logging;
using VipLive.Logging;

namespace VipLive.Server;

/// <summary>
/// Passes on the warnings and errors of ASP.NET Core and gRPC, and the calls that ended with an error status. Their
/// other messages quote requests' addresses and headers, which hold the token.
/// </summary>
internal sealed class FrameworkLogs : ILoggerProvider
{
    private const string CallCategory = "Grpc.AspNetCore.Server.ServerCallHandler";
    private const string ErrorStatusEvent = "RpcConnectionError";

    public ILogger CreateLogger(string categoryName) => new Filter(
        ProcessLog.For(categoryName), categoryName == CallCategory ? LogLevel.Information : LogLevel.Warning);

    public void Dispose()
    {
        // The log is the process's, and outlives each server.
    }

    private sealed class Filter(ILogger logger, LogLevel lowest) : ILogger
    {
        public bool IsEnabled(LogLevel logLevel) => logLevel >= lowest && logger.IsEnabled(logLevel);

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter)
        {
            if (logLevel < LogLevel.Warning && eventId.Name != ErrorStatusEvent)
                return;

            // The state may refer to a request that is about to be reused, so it cannot wait for the log's thread.
            var message = formatter(state, exception);
            logger.Log(logLevel, eventId, message, exception, (text, _) => text);
        }

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;
    }
}
