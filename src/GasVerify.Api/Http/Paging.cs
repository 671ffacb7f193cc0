using GasVerify.Api.Storage;
using Microsoft.AspNetCore.Http.Extensions;

namespace GasVerify.Api.Http;

/// <summary>One page of a list, newest first.</summary>
/// <param name="Items">This page's items.</param>
/// <param name="Next">The URL of the next page, or null on the last.</param>
internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next);

/// <summary>Which page was asked for. It starts after an item, not at an offset, so that new items neither repeat nor hide old ones.</summary>
internal sealed record Paging(int Limit, string? Before)
{
    public const int DefaultLimit = 50;
    public const int LargestLimit = 1000;

    /// <summary>One more than the page holds, which shows whether another follows.</summary>
    public int RowsToFetch => Limit + 1;

    public static Paging Read(QueryOptions query, Func<string, bool>? isCursor = null)
    {
        var paging = new Paging(
            Math.Min(query.Count("limit") ?? DefaultLimit, LargestLimit),
            query.Read("before", "as a 'next' URL gave it", text => (isCursor ?? ResourceId.IsWellFormed)(text) ? text : null));
        query.Check();
        return paging;
    }

    public IQueryable<TRow> Apply<TRow>(IQueryable<TRow> rows)
        where TRow : ResourceRow
    {
#pragma warning disable CA1310 // The database compares, not .NET.
        var older = Before is null ? rows : rows.Where(row => row.Id.CompareTo(Before) < 0);
#pragma warning restore CA1310
        return older.OrderByDescending(row => row.Id).Take(RowsToFetch);
    }

    public Page<T> ToPage<T>(HttpRequest request, IReadOnlyList<T> fetched, Func<T, string> cursorOf)
    {
        if (fetched.Count <= Limit)
        {
            return new Page<T>(fetched, null);
        }

        var query = new QueryBuilder(request.Query.Where(option => !option.Key.Equals("before", StringComparison.OrdinalIgnoreCase)))
        {
            { "before", cursorOf(fetched[Limit - 1]) },
        };
        return new Page<T>([.. fetched.Take(Limit)], $"{request.PathBase}{request.Path}{query}");
    }
}
