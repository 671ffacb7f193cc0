using System.Globalization;
using GasVerify.Api.Tests;
using GasVerify.Load;
using Microsoft.Extensions.Configuration;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var options = new ConfigurationBuilder().AddCommandLine(args).Build();
StoreKind[] stores = options["store"] switch
{
    null => [StoreKind.Sqlite, StoreKind.Postgres],
    "sqlite" => [StoreKind.Sqlite],
    "postgres" => [StoreKind.Postgres],
    _ => [],
};
if (stores is [] || args.Length != 2 * options.GetChildren().Count()
    || options.GetChildren().Any(option => option.Key is not ("store" or "jobs" or "clients"))
    || !int.TryParse(options["jobs"] ?? "10000", out int jobs) || jobs is < 1 or > 1_000_000
    || !int.TryParse(options["clients"] ?? "32", out int clients) || clients is < 1 or > 1000)
{
    Console.Error.WriteLine("Usage: GasVerify.Load [--store sqlite|postgres] [--jobs 10000] [--clients 32]");
    return 2;
}

Console.WriteLine($"{jobs} verifications from {clients} clients, on {Environment.ProcessorCount} cores");
Console.WriteLine(LoadFigures.Heading);
bool sound = true;
foreach (var store in stores)
{
    var figures = await LoadRun.MeasureAsync(store, jobs, clients);
    Console.WriteLine(figures.Row);
    sound &= figures.IsSound;
}

return sound ? 0 : 1;
