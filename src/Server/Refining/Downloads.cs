using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Serves recordings and their results. A result is picked from the folder's listing, so no path is made from its name.</summary>
internal static class Downloads
{
    // The report holds users' text, and is kept apart from the studio's origin all the same.
    private const string ReportPolicy = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    public static void Map(IEndpointRouteBuilder routes, RecordingFolder recordings) =>
        routes.MapGet("/recordings/{name}/{**file}", context => Find(context, recordings).ExecuteAsync(context));

    private static IResult Find(HttpContext context, RecordingFolder recordings)
    {
        string path;
        try
        {
            path = recordings.Locate((string)context.GetRouteValue("name")!);
        }
        catch (InputException error)
        {
            ServerLog.Shared.DownloadRefused(error);
            return Results.Text(error.Message, statusCode: StatusCodes.Status400BadRequest);
        }

        var (name, file) = context.GetRouteValue("file") is string wanted
            ? RecordingResults.List(path).FirstOrDefault(result => result.Name == wanted)
            : (Path.GetFileName(path), new FileInfo(path));
        if (file is not { Exists: true })
            return Results.Text("There is no such file.", statusCode: StatusCodes.Status404NotFound);
        context.Response.Headers.CacheControl = "no-store";
        context.Response.Headers.ContentSecurityPolicy = ReportPolicy;
        return file.Extension == ".html"
            ? Results.File(file.FullName, "text/html; charset=utf-8")
            : Results.File(file.FullName, "application/octet-stream", name.Replace('/', '-'));
    }
}
