using System.Net;
using GasVerify.Api.Http;
using Microsoft.Net.Http.Headers;

namespace GasVerify.Api.Security;

/// <summary>Keeps another site's page from using the service through the browser of somebody who can reach it.</summary>
internal static class BrowserGuards
{
    private const string FetchSite = "Sec-Fetch-Site";

    /// <summary>
    /// A site that points its own name at this machine is same-origin to the browser, and only the Host header gives it away. It would have
    /// neither key nor cookie, so a service with authentication needs no such check.
    /// </summary>
    public static void RefuseUnknownHost(HttpRequest request, AccessSettings settings)
    {
        string host = request.Host.Host.TrimEnd('.');
        bool known = IPAddress.TryParse(host, out var address)
            ? IPAddress.IsLoopback(address) || settings.AllowUnauthenticatedRemote
            : host.Equals("localhost", StringComparison.OrdinalIgnoreCase);
        if (!known && !settings.TrustedHosts.Any(trusted => trusted == "*" || trusted.Equals(host, StringComparison.OrdinalIgnoreCase)))
        {
            throw new ProblemException(
                StatusCodes.Status400BadRequest,
                "Without authentication the service answers only as localhost, or by a name in the setting Auth:TrustedHosts.",
                HeaderNames.Host);
        }
    }

    /// <summary>Browsers send Sec-Fetch-Site to HTTPS and localhost, and Origin with every write. A request with neither is not a page's.</summary>
    public static void RefuseCrossSite(HttpRequest request)
    {
        string site = request.Headers[FetchSite].ToString();
        string origin = request.Headers.Origin.ToString();
        bool own = site != ""
            ? site is "same-origin" or "none"
            : origin == "" || (origin.Split("://") is [_, var host] && host.Equals(request.Headers.Host, StringComparison.OrdinalIgnoreCase));
        if (!own)
        {
            throw new ProblemException(
                StatusCodes.Status403Forbidden,
                "A page of another site may not write to this service.",
                site != "" ? FetchSite : HeaderNames.Origin);
        }
    }
}
