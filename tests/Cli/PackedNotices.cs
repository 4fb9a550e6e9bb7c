using System.IO.Enumeration;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace VipLive.Cli.Tests;

/// <summary>Holds a package's notices against what is really in it, and against the restored packages' own metadata.</summary>
internal static class PackedNotices
{
    /// <param name="root">A published folder, or an unzipped tool.</param>
    /// <returns>Its files, relative to it.</returns>
    public static HashSet<string> AssertComplete(string root)
    {
        var files = Directory.GetFiles(root, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path)).ToHashSet();
        string Read(string name) => File.ReadAllText(Path.Combine(root, name));
        var list = Read("notices/README.md");
        var rows = Regex.Matches(list, @"(?m)^\|([^|\n]+)\| ([^|\n]+) \|[^|\n]+\|[^|\n]+\|$")
            .Select(row => (Names: row.Groups[1].Value.Split('`'), Licenses: row.Groups[2].Value.Split(", "))).ToList();
        string[] LicensesOf(string name) =>
            rows.Find(row => row.Names.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, name))).Licenses
            ?? throw new InvalidOperationException($"The package holds {name}, which notices/README.md does not list.");

        var manifest = JsonNode.Parse(Read(files.Single(name => Path.GetFileName(name) == "viplive.deps.json")))!;
        foreach (var (id, version) in Libraries(manifest, "package"))
        {
            var folder = Path.Combine(RestoredRoot(), id.ToLowerInvariant(), version);
            var metadata = XDocument.Load(Path.Combine(folder, $"{id.ToLowerInvariant()}.nuspec"));
            var stated = metadata.Descendants().Single(element => element.Name.LocalName == "license");
            var listed = LicensesOf(id);
            if ((string?)stated.Attribute("type") == "expression")
                Assert.Equal((id, stated.Value), (id, Assert.Single(listed)));

            // What it links in was found by looking at its libraries, which another version calls for again.
            if (id is "Google.OrTools")
                Assert.Contains($"{id} {version}.", list, StringComparison.Ordinal);
            var own = Directory.GetFiles(folder).Select(Path.GetFileName).Where(name => Regex.IsMatch(name!, "(?i)license|notice"));
            if (!id.StartsWith("runtime.", StringComparison.Ordinal))
                Assert.All(own, name => Assert.Contains($"notices/packages/{id.ToLowerInvariant()}/{name}", files));
        }

        // No row names OpenCV's native library or FFmpeg, so that either fails here.
        var unmanaged = files.Select(name => Path.GetFileName(name)).Where(name => Regex.IsMatch(name, @"\.(so(\.|$)|dll$|exe$)"))
            .Except([.. AccountedFor(manifest), "viplive.exe"]).ToList();
        var scripts = Regex.Matches(Read("notices/studio/licenses.txt"), @"(?m)^## (\S+) - ")
            .Select(title => title.Groups[1].Value);
        Assert.Contains(unmanaged, name => name.StartsWith("libSkiaSharp", StringComparison.Ordinal));
        Assert.Contains("three", scripts);
        Assert.All(unmanaged.Concat(scripts), name => Assert.NotEmpty(LicensesOf(name)));

        Assert.Superset(
            new HashSet<string>
            {
                "README.md", "LICENSE", "notices/pose-prior/NOTICE", "notices/motion-predictor/NOTICE",
                "notices/packages/microsoft.ml.onnxruntime/ThirdPartyNotices.txt",
                "notices/packages/skiasharp.nativeassets.linux.nodependencies/THIRD-PARTY-NOTICES.txt",
            },
            files);
        Assert.Contains("SIL OPEN FONT LICENSE", Read("notices/studio/inter/LICENSE"), StringComparison.Ordinal);
        var standard = rows.SelectMany(row => row.Licenses).Except(["Licence", "Microsoft's", "OFL-1.1"]).ToList();
        Assert.Contains("EPL-2.0", standard);
        Assert.All(standard, license => Assert.Contains($"notices/licenses/{license}.txt", files));
        return files;
    }

    private static List<(string Id, string Version)> Libraries(JsonNode manifest, string type)
    {
        List<(string Id, string Version)> libraries =
        [
            .. from library in manifest["libraries"]!.AsObject()
               where (string?)library.Value!["type"] == type
               let parts = library.Key.Split('/')
               select (parts[0], parts[1]),
        ];
        Assert.NotEmpty(libraries);
        return libraries;
    }

    /// <summary>The files that need no row of their own: .NET's, ours, and the managed part of each package.</summary>
    private static IEnumerable<string> AccountedFor(JsonNode manifest) =>
        from target in manifest["targets"]!.AsObject()
        from library in target.Value!.AsObject()
        let type = (string?)manifest["libraries"]![library.Key]!["type"]
        from kind in library.Value!.AsObject()
        where type == "runtimepack" || (type != "reference" && kind.Key == "runtime")
        from file in kind.Value!.AsObject()
        select Path.GetFileName(file.Key);

    private static string RestoredRoot()
    {
        var assets = Path.Combine(SharedData.RepositoryRoot, "artifacts", "obj", "VipLive.Cli", "project.assets.json");
        return JsonNode.Parse(File.ReadAllText(assets))!["packageFolders"]!.AsObject().First().Key;
    }
}
