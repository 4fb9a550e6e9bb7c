using System.Globalization;
using System.Net;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace VipLive.Server;

/// <summary>Stands before every request on both ports.</summary>
internal sealed class AccessGuard(ServerAccess access)
{
    private const string Bearer = "Bearer ";
    private const string TokenNeeded = "This server needs its token. Send the header 'authorization: Bearer TOKEN'.";

    // An avatar's textures are read from memory, as blob: and data: addresses.
    private const string ContentPolicy = "default-src 'self'; img-src 'self' blob: data:; connect-src 'self' blob: data:; "
        + "base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = ContentPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // Any website can point its own name at 127.0.0.1, but its requests then carry that name.
        if (access.IsLoopback && !IsLocalName(request.Host.Host))
            return RefuseAsync(context, StatusCode.PermissionDenied, "This server answers only to localhost and loopback addresses.");
        if (request.Headers.Origin is { Count: > 0 } origin
            && !string.Equals(origin, $"{request.Scheme}://{request.Host.Value}", StringComparison.OrdinalIgnoreCase))
        {
            return RefuseAsync(context, StatusCode.PermissionDenied, "Pages from other origins may not use this server.");
        }

        if (access.Token is null)
            return next(context);
        var isPage = HttpMethods.IsGet(request.Method) && request.Path == "/";
        if (isPage && access.IsToken(request.Query["token"].ToString().Trim()))
            return SignIn(context);
        if (HasToken(context))
            return next(context);
        headers.WWWAuthenticate = "Bearer";
        return isPage ? StudioPage.AskForTokenAsync(context) : RefuseAsync(context, StatusCode.Unauthenticated, TokenNeeded);
    }

    private static bool IsLocalName(string host) => host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>Browsers share cookies between the ports of a host, and two servers must not overwrite each other's.</summary>
    private static string CookieName(HttpContext context) => FormattableString.Invariant($"viplive-{context.Connection.LocalPort}");

    private static Task RefuseAsync(HttpContext context, StatusCode code, string reason)
    {
        ServerLog.Shared.Refused(reason);
        var response = context.Response;
        if (context.Request.ContentType is { } type && type.StartsWith("application/grpc", StringComparison.Ordinal))
        {
            // A gRPC client shows the reason only if it comes as a gRPC status.
            var isWeb = type.StartsWith("application/grpc-web", StringComparison.Ordinal);
            response.ContentType = isWeb ? "application/grpc-web" : "application/grpc";
            response.Headers.GrpcStatus = ((int)code).ToString(CultureInfo.InvariantCulture);
            response.Headers.GrpcMessage = reason;
            return Task.CompletedTask;
        }

        response.StatusCode = code == StatusCode.Unauthenticated ? StatusCodes.Status401Unauthorized : StatusCodes.Status403Forbidden;
        response.ContentType = "text/plain; charset=utf-8";
        return response.WriteAsync(reason + "\n");
    }

    private bool HasToken(HttpContext context) => access.IsToken(context.Request.Cookies[CookieName(context)])
        || (context.Request.Headers.Authorization is [{ } given] && given.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            && access.IsToken(given[Bearer.Length..]));

    /// <summary>Moves the token from the address bar into a cookie that scripts cannot read.</summary>
    private Task SignIn(HttpContext context)
    {
        var options = new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Lax, Secure = context.Request.IsHttps };
        context.Response.Cookies.Append(CookieName(context), access.Token!, options);
        context.Response.Redirect("/");
        return Task.CompletedTask;
    }
}
