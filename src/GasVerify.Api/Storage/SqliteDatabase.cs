using System.Diagnostics;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace GasVerify.Api.Storage;

/// <summary>The embedded store: one file in write-ahead mode.</summary>
internal sealed class SqliteDatabase : Database, IDisposable
{
    public const string FileName = "gasverify.db";

    private readonly string _folder;
    private readonly string _connection;
    private readonly PooledDbContextFactory<SqliteContext> _contexts;

    // SQLite has one writer at a time, and its driver sleeps 150 ms on finding another. Queueing here costs nothing.
    private readonly SemaphoreSlim _writer = new(1);

    public SqliteDatabase(string folder)
    {
        _folder = Path.GetFullPath(folder);
        _connection = new SqliteConnectionStringBuilder { DataSource = Path.Combine(_folder, FileName), ForeignKeys = true }.ToString();
        _contexts = new(new DbContextOptionsBuilder<SqliteContext>()
            .UseSqlite(_connection).UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking).Options);
    }

    public override async Task<T> WriteAsync<T>(Func<StoreContext, Task<T>> write)
    {
        await _writer.WaitAsync();
        try
        {
            return await base.WriteAsync(write);
        }
        finally
        {
            _writer.Release();
        }
    }

    public override async Task PrepareAsync(Func<Task> prepareMore)
    {
        try
        {
            Directory.CreateDirectory(_folder);
            await using var exclusive = await LockFolderAsync();
            await using var db = Open();
            await db.Database.ExecuteSqlRawAsync("PRAGMA journal_mode = WAL");
            if (await NeedsMigrationAsync(db))
            {
                // EF's own lock is a row, which a killed process leaves behind for ever; the folder's lock dies with its owner.
                await db.Database.ExecuteSqlRawAsync("DROP TABLE IF EXISTS __EFMigrationsLock");
                await db.Database.MigrateAsync();
            }
        }
        catch (Exception exception) when (exception is SqliteException or IOException or UnauthorizedAccessException)
        {
            throw new StartupException($"The database in {_folder} (Storage__Directory) cannot be opened: {exception.Message}", exception);
        }

        await prepareMore();
    }

    /// <summary>Closing the last connection folds the write-ahead log into the file.</summary>
    public void Dispose()
    {
        using var connection = new SqliteConnection(_connection);
        SqliteConnection.ClearPool(connection);
    }

    protected override StoreContext Open() => _contexts.CreateDbContext();

    private async Task<FileStream> LockFolderAsync()
    {
        string path = Path.Combine(_folder, "migration.lock");
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(100))
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(path) && waited.Elapsed < TimeSpan.FromMinutes(1))
            {
                // Another process is starting.
            }
        }
    }
}
