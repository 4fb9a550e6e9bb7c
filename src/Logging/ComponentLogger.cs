using Microsoft.Extensions.Logging;

namespace VipLive.Logging;

/// <summary>
/// Hands a component's messages to the writer. They are put into words on its thread, so fields must not change.
/// </summary>
/// <param name="currentWriter">Gives null while there is no log.</param>
internal sealed class ComponentLogger(string component, Func<LogWriter?> currentWriter) : ILogger
{
    public bool IsEnabled(LogLevel logLevel) => currentWriter()?.IsEnabled(logLevel) == true;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter) =>
        currentWriter()?.Add(logLevel, component, eventId.Id, () => formatter(state, exception), exception);

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;
}
