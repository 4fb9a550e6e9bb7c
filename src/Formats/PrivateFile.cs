using System.Security.AccessControl;
using System.Security.Principal;

namespace VipLive.Formats;

internal static class PrivateFile
{
    /// <summary>A new file that only this user may open, from the moment that it exists.</summary>
    public static FileStream Create(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            return new(path, new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
            });
        }

        using var identity = WindowsIdentity.GetCurrent();
        var security = new FileSecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(new(identity.User!, FileSystemRights.FullControl, AccessControlType.Allow));
        return new FileInfo(path).Create(
            FileMode.CreateNew, FileSystemRights.Write, FileShare.Read, bufferSize: 4096, FileOptions.None, security);
    }
}
