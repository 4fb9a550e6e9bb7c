using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace VipLive.Server;

/// <summary>Serves recordings and their results. A result is picked from the folder's listing, so no path is made from its name.</summary>
internal static class Downloads
{
    // The report holds users' text, and is kept apart from the studio's origin all the same.
    private const string ReportPolicy = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    public static void Map(IEndpointRouteBuilder routes, TakeLibrary takes) =>
        routes.MapGet("/recordings/{name}/{**file}", context => Find(context, takes).ExecuteAsync(context));

    private static IResult Find(HttpContext context, TakeLibrary takes)
    {
        string path;
        try
        {
            path = takes.Locate((string)context.GetRouteValue("name")!);
        }
        catch (RpcException error)
        {
            ServerLog.Shared.DownloadRefused(error);
            var code = error.StatusCode == StatusCode.NotFound
                ? StatusCodes.Status404NotFound
                : StatusCodes.Status400BadRequest;
            return Results.Text(error.Status.Detail, statusCode: code);
        }

        var wanted = context.GetRouteValue("file") as string;
        var file = wanted is null
            ? new(path)
            : RecordingResults.List(path).FirstOrDefault(result => result.Name == wanted).File;
        if (file is not { Exists: true })
            return Results.Text("There is no such file.", statusCode: StatusCodes.Status404NotFound);
        context.Response.Headers.CacheControl = "no-store";
        context.Response.Headers.ContentSecurityPolicy = ReportPolicy;

        // Every take has a result called "anna.bvh", and they would all meet in the user's downloads.
        var savedAs = wanted is null ? file.Name : $"{TakeLibrary.NameOf(path)}-{wanted.Replace('/', '-')}";
        var isPage = file.Extension == ".html";
        var disposition = new ContentDispositionHeaderValue(isPage ? "inline" : "attachment");
        disposition.SetHttpFileName(savedAs);
        context.Response.Headers.ContentDisposition = disposition.ToString();
        return Results.File(file.FullName, isPage ? "text/html; charset=utf-8" : "application/octet-stream");
    }
}
