using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace VipLive.Server;

/// <summary>Serves the files that web/Studio.targets has embedded.</summary>
internal static class StudioPage
{
    public const string Studio = "index.html";
    public const string Camera = "camera.html";

    private const string Prefix = "studio/";

    private const string TokenStyle =
        "body{margin:0;height:100vh;display:grid;place-content:center;background:#0e1116;color:#e8ecf2;font:16px system-ui}"
        + "input,button{font:inherit;padding:.6em .9em;border-radius:8px;border:1px solid #556}button{background:#4fd1b5;border:0}";

    private static readonly FileExtensionContentTypeProvider Types = new();

    /// <param name="home">The page at the root: the studio, or the camera.</param>
    public static void Map(IEndpointRouteBuilder routes, string home)
    {
        routes.MapGet("/", context => SendAsync(context, home, "no-cache"));
        routes.MapGet("/camera", context => SendAsync(context, Camera, "no-cache"));

        // The bundler names each asset after its content.
        routes.MapGet("/assets/{file}", context =>
            SendAsync(context, $"assets/{context.GetRouteValue("file")}", "max-age=31536000, immutable"));
    }

    public static Task AskForTokenAsync(HttpContext context)
    {
        var styleHash = Convert.ToBase64String(SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(TokenStyle)));
        var response = context.Response;
        response.StatusCode = StatusCodes.Status401Unauthorized;
        response.ContentType = "text/html; charset=utf-8";
        response.Headers.ContentSecurityPolicy =
            $"default-src 'none'; style-src 'sha256-{styleHash}'; form-action 'self'; frame-ancestors 'none'";
        var lead = context.Request.Query.ContainsKey("token") ? "That token is not right." : "This studio needs its token.";
        return response.WriteAsync($"""
            <!doctype html><html lang="en"><meta name="viewport" content="width=device-width">
            <title>VipLive</title><style>{TokenStyle}</style>
            <h1>VipLive</h1><p>{lead} It is in the address that viplive printed, after "token=".</p>
            <p>To use this device as a camera, scan the code that the studio shows now.</p>
            <form><input name="token" type="password" aria-label="Token" autofocus required> <button>Open</button></form></html>
            """);
    }

    private static async Task SendAsync(HttpContext context, string name, string caching)
    {
        var response = context.Response;
        await using var file = typeof(StudioPage).Assembly.GetManifestResourceStream(Prefix + name);
        if (file is null)
        {
            response.StatusCode = StatusCodes.Status404NotFound;
            response.ContentType = "text/plain; charset=utf-8";
            await response.WriteAsync(name is Studio or Camera
                ? "VipLive is running, but was built without the studio.\n"
                : "No such file.\n");
            return;
        }

        response.ContentType = Types.TryGetContentType(name, out var type) ? type : null;
        response.ContentLength = file.Length;
        response.Headers.CacheControl = caching;
        await file.CopyToAsync(response.Body, context.RequestAborted);
    }
}
