namespace VipLive.Acquisition;

/// <summary>Something that feeds one or more of a session's sensors: a file, a device, a socket.</summary>
internal interface ISource
{
    /// <summary>
    /// Writes into its sensors' channels until it has no more or is cancelled. The clock starts once every source has reached its
    /// first wait, so a source must not block before that. Trouble that may pass, such as a missing device, is reported on the
    /// channel and tried again. Throwing ends the service.
    /// </summary>
    Task RunAsync(Intake intake, CancellationToken cancellation);
}
