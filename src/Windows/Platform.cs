[assembly: System.Runtime.Versioning.SupportedOSPlatform("windows10.0.19041")]
