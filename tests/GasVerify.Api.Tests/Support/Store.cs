using Npgsql;

namespace GasVerify.Api.Tests;

public enum StoreKind
{
    Sqlite,
    Postgres,
}

/// <summary>An empty store and a scratch folder, both removed afterwards. Several services may share it, at once or in turn.</summary>
public sealed class Store : IAsyncDisposable
{
    /// <summary>Many services run at once against one server.</summary>
    private const string FewConnections = "Maximum Pool Size=6;Connection Idle Lifetime=2;Connection Pruning Interval=1";

    private readonly string? _server;
    private readonly string _database = $"gasverify_test_{Guid.NewGuid():N}";

    /// <param name="kind">Which database.</param>
    /// <param name="server">A PostgreSQL server other than that of GASVERIFY_TEST_POSTGRES.</param>
    public Store(StoreKind kind = StoreKind.Sqlite, string? server = null) =>
        _server = kind == StoreKind.Sqlite
            ? null
            : server ?? Prerequisites.Postgres ?? throw new InvalidOperationException("Set GASVERIFY_TEST_POSTGRES.");

    public string Folder { get; } = Directory.CreateTempSubdirectory("gasverify-test-").FullName;

    /// <summary>The command-line setting that selects this store. The service creates the database itself.</summary>
    public string Setting => _server is null
        ? $"--Storage:Directory={Folder}"
        : $"--ConnectionStrings:Postgres={_server};Database={_database};{FewConnections}";

    /// <summary>The path of a file that does not exist yet.</summary>
    public string NewFile() => Path.Combine(Folder, Guid.NewGuid().ToString("N"));

    public async ValueTask DisposeAsync()
    {
        Directory.Delete(Folder, recursive: true);
        if (_server is not null)
        {
            await using var source = NpgsqlDataSource.Create(_server);
            await using var drop = source.CreateCommand($"DROP DATABASE IF EXISTS {_database} WITH (FORCE)");
            await drop.ExecuteNonQueryAsync();
        }
    }
}
