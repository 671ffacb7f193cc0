namespace GasVerify.Api.Tests.Security;

/// <summary>One service with both <see cref="Keys"/> for all the tests of a class.</summary>
public sealed class KeyedService : IAsyncLifetime
{
    public TestService Service { get; private set; } = null!;

    public async Task InitializeAsync() => Service = await TestService.StartAsync(StoreKind.Sqlite, ScriptedJob.Register, Keys.Settings);

    public async Task DisposeAsync() => await Service.DisposeAsync();
}
