namespace GasVerify.Testing;

/// <summary>Where the checkout is, and the reference data that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string Example(params string[] parts) => Path.Combine([Root, "examples", .. parts]);

    public static string Shared(params string[] parts) => Path.GetFullPath(Path.Combine([Root, "..", "shared", .. parts]));

    public static string? FindOnPath(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "GasVerify.Api.sln")))
            {
                return folder.FullName;
            }
        }

        throw new DirectoryNotFoundException("This program must run inside the GasVerify checkout.");
    }
}
