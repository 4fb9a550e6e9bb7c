using Xunit;

namespace VipLive.Testing;

/// <summary>Finds the checkout, and the recordings that are kept beside it.</summary>
internal static class SharedData
{
    public static string RepositoryRoot { get; } = FindRepositoryRoot();

    /// <summary>A path under <c>tests/Released</c>, which keeps what earlier releases wrote and promised.</summary>
    public static string Released(string relativePath) => Path.Combine(RepositoryRoot, "tests", "Released", relativePath);

    /// <summary>A path under <c>../shared</c>. Where that folder is absent the test is skipped, or fails if CI is set.</summary>
    public static string Locate(string relativePath)
    {
        var folder = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared"));
        if (!Directory.Exists(folder))
        {
            const string Reason = "This test needs the recordings in ../shared, beside the checkout.";
            Assert.True(string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")), Reason);
            Assert.Skip(Reason);
        }

        return Path.Combine(folder, relativePath);
    }

    private static string FindRepositoryRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "VipLive.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("Tests must run from inside the checkout.");
        return folder.FullName;
    }
}
