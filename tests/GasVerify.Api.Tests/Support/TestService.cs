using Microsoft.AspNetCore.Builder;

namespace GasVerify.Api.Tests;

/// <summary>The whole service inside the test's process, on a free loopback port.</summary>
public sealed class TestService : IAsyncDisposable
{
    private readonly WebApplication _app;
    private bool _ownsStore;

    private TestService(WebApplication app, Store store)
    {
        _app = app;
        Store = store;
        Client = new ApiClient(new Uri(app.Urls.First()));
    }

    public ApiClient Client { get; }

    public Store Store { get; }

    public IServiceProvider Services => _app.Services;

    /// <summary>Starts it on a SQLite store of its own, with settings such as <c>--Worker:Concurrency=0</c>.</summary>
    public static Task<TestService> StartAsync(params string[] settings) => StartAsync(StoreKind.Sqlite, null, settings);

    public static async Task<TestService> StartAsync(StoreKind kind, Action<WebApplicationBuilder>? customize, params string[] settings)
    {
        var store = new Store(kind);
        var service = await StartAsync(store, customize, settings);
        service._ownsStore = true;
        return service;
    }

    public static async Task<TestService> StartAsync(Store store, Action<WebApplicationBuilder>? customize, params string[] settings)
    {
        var app = await Service.BuildAsync(
            ["--urls=http://127.0.0.1:0", "--Serilog:MinimumLevel:Default=Error", store.Setting, .. settings], customize);
        await app.StartAsync();
        return new TestService(app, store);
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await _app.StopAsync();
        await _app.DisposeAsync();
        await (_ownsStore ? Store.DisposeAsync() : ValueTask.CompletedTask);
    }
}

/// <summary>
/// One service for all the tests of a class, started by the first that runs. To run a class on both stores, make it abstract and derive one
/// class with <see cref="OnSqlite"/> and one with <see cref="OnPostgres"/>, marking its tests with <see cref="StoreFactAttribute"/>.
/// </summary>
public abstract class SharedService(StoreKind kind) : IAsyncLifetime
{
    private TestService? _service;

    public StoreKind Kind => kind;

    public ApiClient Client => _service!.Client;

    public Store Store => _service!.Store;

    public IServiceProvider Services => _service!.Services;

    public async Task InitializeAsync()
    {
        if (kind == StoreKind.Sqlite || Prerequisites.ReasonToSkip(Needs.Postgres) is null)
        {
            _service = await TestService.StartAsync(kind, ScriptedJob.Register);
        }
    }

    public async Task DisposeAsync() => await (_service?.DisposeAsync() ?? ValueTask.CompletedTask);
}

public sealed class OnSqlite() : SharedService(StoreKind.Sqlite);

public sealed class OnPostgres() : SharedService(StoreKind.Postgres);
