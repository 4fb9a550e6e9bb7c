using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Server;

/// <summary>
/// Takes a folder as one multipart form, whose parts are named by their percent-encoded paths within it. It appears
/// among the takes whole or not at all, and is refined at once unless its session file has blanks.
/// </summary>
internal static class Uploads
{
    public const long MostBytes = 4_000_000_000;
    public const int MostFiles = 50_000;
    public const int MostLevels = 8;

    private const int LongestPartCharacters = 200;

    public static void Map(IEndpointRouteBuilder routes, TakeLibrary takes, RefinementQueue refinements) =>
        routes.MapPost("/imports/{name}", async context =>
        {
            context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MostBytes;
            await (await ImportAsync(context, takes, refinements)).ExecuteAsync(context);
        });

    private static async Task<IResult> ImportAsync(HttpContext context, TakeLibrary takes, RefinementQueue refinements)
    {
        var name = (string)context.GetRouteValue("name")!;
        var staged = Path.Combine(takes.Folder.Root, $".partial-{Guid.NewGuid():N}");
        try
        {
            if (context.Request.ContentLength > MostBytes)
                throw new BadHttpRequestException("Too large.", StatusCodes.Status413PayloadTooLarge);
            takes.Folder.Locate(name);
            await ReceiveAsync(context.Request, staged, context.RequestAborted);
            ImportedFolder.Prepare(staged);
            var path = takes.Adopt(staged, name);
            if (ImportedFolder.BlanksOf(path).TrueForAll(blank => blank.Value.Length > 0))
                refinements.Start(path);
            return Results.Text(TakeLibrary.NameOf(path), statusCode: StatusCodes.Status201Created);
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            var reason =
                Invariant($"A folder may hold up to {MostBytes / 1e9} GB. Use 'viplive init' on a larger one.");
            return Results.Text(reason, statusCode: error.StatusCode);
        }
        catch (Exception error) when (Requests.IsUsersTrouble(error) || error is InvalidDataException or RpcException)
        {
            ServerLog.Shared.ImportRefused(error);
            var reason = error.Message.Replace(staged, name, StringComparison.Ordinal);
            return Results.Text(reason, statusCode: StatusCodes.Status400BadRequest);
        }
        finally
        {
            if (Directory.Exists(staged))
                Directory.Delete(staged, recursive: true);
        }
    }

    private static async Task ReceiveAsync(HttpRequest request, string folder, CancellationToken cancellation)
    {
        if (!MediaTypeHeaderValue.TryParse(request.ContentType, out var type) || type.Boundary.Length is 0 or > 128)
            throw new InputException(default, "This is not a form of files.", "Send multipart/form-data.");

        Directory.CreateDirectory(folder);
        var reader = new MultipartReader(HeaderUtilities.RemoveQuotes(type.Boundary).Value!, request.Body);
        for (var count = 1; await reader.ReadNextSectionAsync(cancellation) is { } section; count++)
        {
            if (count > MostFiles)
            {
                throw new InputException(
                    default, Invariant($"A folder may hold up to {MostFiles} files."),
                        "Use 'viplive init' on this one.");
            }

            var name = HeaderUtilities.RemoveQuotes(section.GetContentDispositionHeader()?.Name ?? "").Value ?? "";
            var path = PathWithin(folder, Uri.UnescapeDataString(name));
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            await using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
            await section.Body.CopyToAsync(file, cancellation);
        }
    }

    private static string PathWithin(string folder, string relative) =>
        relative.Split('/') is { Length: <= MostLevels } parts
        && Array.TrueForAll(parts, part => part.Length <= LongestPartCharacters && Ids.IsFileName(part))
        ? Path.Combine([folder, .. parts])
        : throw new InputException(
            default,
            $"{Spelling.Quote(relative)} cannot be the path of a file in the folder.",
            Invariant($"Rename it without \\ : * ? \" < > |, and keep it within {MostLevels} levels."));
}
