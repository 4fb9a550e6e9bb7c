using System.Text.Json;
using System.Xml.Linq;

namespace VipLive.Cli.Tests.Architecture;

/// <summary>Holds the projects to the layers that docs/architecture.md describes.</summary>
public sealed class ProjectDependencyTests
{
    /// <summary>What each project may reference. It may also reference whatever those may.</summary>
    private static readonly Dictionary<string, string[]> Beneath = new()
    {
        ["Logging"] = [],
        ["Body"] = [],
        ["Sessions"] = ["Body"],
        ["Contracts"] = ["Sessions"],
        ["Fusion"] = ["Sessions"],
        ["Formats"] = ["Contracts", "Logging"],
        ["Acquisition"] = ["Formats"],
        ["Vision"] = ["Acquisition"],
        ["Windows"] = ["Acquisition"],
        ["Simulation"] = ["Acquisition"],
        ["Realtime"] = ["Acquisition", "Fusion"],
        ["Server"] = ["Realtime"],
        ["Cli"] = ["Server", "Simulation", "Vision", "Windows"],
    };

    private static string Root => SharedData.RepositoryRoot;

    [Fact]
    public void Every_project_references_only_those_beneath_it()
    {
        var files = Directory.GetFiles(Path.Combine(Root, "src"), "*.csproj", SearchOption.AllDirectories);
        Assert.Equal(Beneath.Keys.Order(), files.Select(NameOf).Order());
        Assert.Empty(
            from file in files
            from reference in XDocument.Load(file).Descendants("ProjectReference")
            let referenced = NameOf(reference.Attribute("Include")!.Value)
            where !Allowed(NameOf(file)).Contains(referenced)
            select $"{NameOf(file)} references {referenced}");
    }

    [Theory]
    [InlineData("OpenCvSharp")]
    [InlineData("SkiaSharp")]
    [InlineData("Microsoft.ML.OnnxRuntime")]
    public void Tracking_and_serving_inherit_no_library_for_pictures(string package)
    {
        bool IsIt(string library) => library.StartsWith(package, StringComparison.OrdinalIgnoreCase);

        Assert.Contains(Closure("Vision"), IsIt);
        Assert.DoesNotContain(Closure("Realtime"), IsIt);
        Assert.DoesNotContain(Closure("Server"), IsIt);
    }

    private static string NameOf(string projectPath) => Path.GetFileNameWithoutExtension(projectPath).Split('.')[^1];

    private static IEnumerable<string> Allowed(string project) =>
        Beneath[project].SelectMany(beneath => Allowed(beneath).Append(beneath));

    /// <summary>Every project and package that NuGet has resolved for a project, however indirectly.</summary>
    private static string[] Closure(string project)
    {
        var path = Path.Combine(Root, "artifacts", "obj", $"VipLive.{project}", "project.assets.json");
        using var assets = JsonDocument.Parse(File.ReadAllBytes(path));
        return [.. assets.RootElement.GetProperty("libraries").EnumerateObject().Select(library => library.Name)];
    }
}
