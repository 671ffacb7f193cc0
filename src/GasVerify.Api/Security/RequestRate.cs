using System.Globalization;
using System.Threading.RateLimiting;
using GasVerify.Api.Http;

namespace GasVerify.Api.Security;

/// <summary>Gives each caller a minute's allowance of requests, which refills evenly. A caller without a name goes by its address.</summary>
internal sealed class RequestRate(Limits limits) : IDisposable
{
    private readonly PartitionedRateLimiter<HttpContext> _allowances = PartitionedRateLimiter.Create((HttpContext http) =>
        RateLimitPartition.GetTokenBucketLimiter(CallerOf(http), _ => new TokenBucketRateLimiterOptions
        {
            TokenLimit = limits.RequestsPerMinute,
            TokensPerPeriod = 1,
            ReplenishmentPeriod = TimeSpan.FromMinutes(1) / limits.RequestsPerMinute,
        }));

    /// <exception cref="ProblemException">The caller's allowance is used up.</exception>
    public void Count(HttpContext http)
    {
        // A refused probe would get a healthy process restarted.
        if (http.Request.Path.StartsWithSegments("/health"))
        {
            return;
        }

        using var lease = _allowances.AttemptAcquire(http);
        if (!lease.IsAcquired)
        {
            http.Response.Headers.RetryAfter = Math.Ceiling(60.0 / limits.RequestsPerMinute).ToString(CultureInfo.InvariantCulture);
            throw new ProblemException(
                StatusCodes.Status429TooManyRequests, $"Too many requests: the limit is {limits.RequestsPerMinute} a minute for each caller.");
        }
    }

    public void Dispose() => _allowances.Dispose();

    private static (string? Name, string? Address) CallerOf(HttpContext http) =>
        http.User.Identity?.Name is { } name ? (name, null) : (null, http.Connection.RemoteIpAddress?.ToString());
}
