using GasVerify.Api.OpenApi;
using GasVerify.Api.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;
using Microsoft.Extensions.DependencyInjection;
using Quartz;
using static System.Net.HttpStatusCode;

namespace GasVerify.Api.Tests;

public sealed class StorageTests
{
    [Fact]
    public void Both_sets_of_migrations_match_the_model()
    {
        using var sqlite = ((IDesignTimeDbContextFactory<SqliteContext>)new DesignTimeContexts()).CreateDbContext([]);
        using var postgres = ((IDesignTimeDbContextFactory<PostgresContext>)new DesignTimeContexts()).CreateDbContext([]);

        Assert.False(sqlite.Database.HasPendingModelChanges());
        Assert.False(postgres.Database.HasPendingModelChanges());
    }

    [Fact]
    public async Task A_database_of_a_later_release_or_a_damaged_file_stops_the_start_with_a_reason()
    {
        await using var store = new Store();
        await using (var service = await TestService.StartAsync(store, null))
        {
            await service.Services.GetRequiredService<Database>().WriteAsync(db =>
                db.Database.ExecuteSqlRawAsync("INSERT INTO __EFMigrationsHistory VALUES ('99990101000000_Future', '99')"));
        }

        Assert.Contains("later release", (await Assert.ThrowsAsync<StartupException>(() => TestService.StartAsync(store, null))).Message);
        await using var damaged = new Store();
        await File.WriteAllTextAsync(Path.Combine(damaged.Folder, SqliteDatabase.FileName), Examples.Network);
        Assert.Contains(damaged.Folder, (await Assert.ThrowsAsync<StartupException>(() => TestService.StartAsync(damaged, null))).Message);
    }

    [Fact]
    public async Task The_service_is_not_ready_once_its_scheduler_has_stopped()
    {
        await using var service = await TestService.StartAsync();
        (await service.Client.GetAsync("/health/ready")).Expect(OK);

        await (await service.Services.GetRequiredService<ISchedulerFactory>().GetScheduler()).Standby();

        Assert.Equal(
            "Unhealthy", (string)(await service.Client.GetAsync("/health/ready")).Expect(ServiceUnavailable).Json["checks"]!["scheduler"]!);
        (await service.Client.GetAsync("/health/live")).Expect(OK);
    }

    [UnixFact]
    public async Task A_write_that_the_disk_refuses_gives_an_error_and_damages_nothing()
    {
        // A limit on file size stands in for a full disk, which only root could arrange. The runtime's write protection maps a large file.
        string[] limited = ["sh", "-c", "trap '' XFSZ; ulimit -f 2048; DOTNET_EnableWriteXorExecute=0 exec \"$@\"", "sh"];
        string large = $$"""{ "series": { "PT-1": [{{string.Join(',', Enumerable.Repeat(7, 400_000))}}] } }""";
        await using var store = new Store();
        await using var service = await ServiceProcess.StartAsync(limited, ServiceProcess.Product, store);
        string network = await service.Client.CreateNetworkAsync();

        var refused = await service.Client.PostAsync($"{network}/batches", large);

        Assert.Contains(refused.Status, new[] { InsufficientStorage, ServiceUnavailable });
        refused.Faults(refused.Status);
        (await service.Client.PostAsync($"{network}/batches", Examples.Readings)).Expect(Created);
        await service.KillAsync();
        await using var restarted = await TestService.StartAsync(store, null);
        Assert.Equal(1, await restarted.Client.CountAsync($"{network}/batches"));
        Assert.Equal(["ok"], await restarted.Services.GetRequiredService<Database>().ReadAsync(
            db => db.Database.SqlQueryRaw<string>("PRAGMA integrity_check").ToListAsync()));
    }
}
