using System.IO.Compression;
using System.IO.Enumeration;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace VipLive.Cli.Tests;

/// <summary>Holds a package's notices against what is really in it, and against the restored packages' own metadata.</summary>
internal static class PackedNotices
{
    public static void AssertComplete(ZipArchive archive)
    {
        var files = archive.Entries.Select(entry => entry.FullName).ToHashSet();
        var list = Read(archive, "notices/README.md");
        var rows = Regex.Matches(list, @"(?m)^\|([^|\n]+)\| ([^|\n]+) \|[^|\n]+\|[^|\n]+\|$")
            .Select(row => (Names: row.Groups[1].Value.Split('`'), Licenses: row.Groups[2].Value.Split(", "))).ToList();
        string[] LicensesOf(string name) =>
            rows.Find(row => row.Names.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, name))).Licenses
            ?? throw new InvalidOperationException($"The package holds {name}, which notices/README.md does not list.");

        foreach (var (id, version) in BundledPackages(archive))
        {
            var folder = Path.Combine(RestoredRoot(), id.ToLowerInvariant(), version);
            var metadata = XDocument.Load(Path.Combine(folder, $"{id.ToLowerInvariant()}.nuspec"));
            var stated = metadata.Descendants().Single(element => element.Name.LocalName == "license");
            var listed = LicensesOf(id);
            if ((string?)stated.Attribute("type") == "expression")
                Assert.Equal((id, stated.Value), (id, Assert.Single(listed)));

            // What these two link in was found by looking at their libraries, which another version calls for again.
            if (id is "OpenCvSharp4" or "Google.OrTools")
                Assert.Contains($"{id} {version}.", list, StringComparison.Ordinal);
            var own = Directory.GetFiles(folder).Select(Path.GetFileName).Where(name => Regex.IsMatch(name!, "(?i)license|notice"));
            if (!id.StartsWith("runtime.", StringComparison.Ordinal))
                Assert.All(own, name => Assert.Contains($"notices/packages/{id.ToLowerInvariant()}/{name}", files));
        }

        var natives = files.Select(Path.GetFileName).Where(name => Regex.IsMatch(name!, @"\.so(\.|$)")).ToList();
        var scripts = Regex.Matches(Read(archive, "notices/studio/licenses.txt"), @"(?m)^## (\S+) - ")
            .Select(title => title.Groups[1].Value);
        Assert.Contains("libOpenCvSharpExtern.so", natives);
        Assert.Contains("three", scripts);
        Assert.All(natives.Concat(scripts), name => Assert.NotEmpty(LicensesOf(name!)));

        Assert.Contains("notices/packages/microsoft.ml.onnxruntime/ThirdPartyNotices.txt", files);
        Assert.Contains("SIL OPEN FONT LICENSE", Read(archive, "notices/studio/inter/LICENSE"), StringComparison.Ordinal);
        var standard = rows.SelectMany(row => row.Licenses).Except(["Licence", "Proprietary", "OFL-1.1"]).ToList();
        Assert.Contains("LGPL-2.1-or-later", standard);
        Assert.All(standard, license => Assert.Contains($"notices/licenses/{license}.txt", files));
    }

    private static List<(string Id, string Version)> BundledPackages(ZipArchive archive)
    {
        var manifest = JsonNode.Parse(Read(archive, archive.Entries.Single(entry => entry.Name == "viplive.deps.json").FullName))!;
        List<(string Id, string Version)> packages =
        [
            .. from library in manifest["libraries"]!.AsObject()
               where (string?)library.Value!["type"] == "package"
               let parts = library.Key.Split('/')
               select (parts[0], parts[1]),
        ];
        Assert.Contains(packages, package => package.Id == "OpenCvSharp4");
        return packages;
    }

    private static string RestoredRoot()
    {
        var assets = Path.Combine(SharedData.RepositoryRoot, "artifacts", "obj", "VipLive.Cli", "project.assets.json");
        return JsonNode.Parse(File.ReadAllText(assets))!["packageFolders"]!.AsObject().First().Key;
    }

    private static string Read(ZipArchive archive, string name)
    {
        using var reader = new StreamReader((archive.GetEntry(name) ?? throw new FileNotFoundException($"{name} is not packed.")).Open());
        return reader.ReadToEnd();
    }
}
