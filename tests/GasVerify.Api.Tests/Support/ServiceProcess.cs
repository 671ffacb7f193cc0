using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace GasVerify.Api.Tests;

/// <summary>The service as a real process on a free loopback port. Disposing kills it.</summary>
public sealed partial class ServiceProcess : IAsyncDisposable
{
    /// <summary>The service as it ships.</summary>
    public const string Product = "GasVerify.Api.dll";

    /// <summary>The service with <see cref="ScriptedJob"/> added.</summary>
    public const string Scripted = "GasVerify.Api.Tests.dll";

    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = [];
    private readonly TaskCompletionSource<Uri> _listening = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private ApiClient? _client;

    private ServiceProcess(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _process.OutputDataReceived += Note;
        _process.ErrorDataReceived += Note;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        Exited = _process.WaitForExitAsync();
    }

    public ApiClient Client => _client ?? throw new InvalidOperationException($"The service did not start:\n{Output}");

    public int Id => _process.Id;

    public Task Exited { get; }

    public int ExitCode => _process.ExitCode;

    public string Output => string.Join('\n', _lines);

    /// <summary>Starts it in the store's folder, and returns when it listens or has exited.</summary>
    public static Task<ServiceProcess> StartAsync(string program, Store store, params string[] settings) =>
        StartAsync([], program, store, settings);

    /// <summary>Starts it through <paramref name="launcher"/>, a command that ends by executing its remaining arguments.</summary>
    public static async Task<ServiceProcess> StartAsync(string[] launcher, string program, Store store, params string[] settings)
    {
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] command =
            [.. launcher, dotnet, Path.Combine(AppContext.BaseDirectory, program), "--urls=http://127.0.0.1:0", "--Worker:LeaseSeconds=2",
                store.Setting, .. settings];
        var service = new ServiceProcess(new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = store.Folder });
        await Task.WhenAny(service._listening.Task, service.Exited, Task.Delay(TimeSpan.FromMinutes(3)));
        service._client = service._listening.Task.IsCompleted ? new ApiClient(await service._listening.Task) : null;
        return service;
    }

    /// <summary>Sends SIGKILL.</summary>
    public Task KillAsync()
    {
        _process.Kill();
        return Exited;
    }

    /// <summary>Sends SIGTERM.</summary>
    public async Task TerminateAsync()
    {
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {Id}"]);
        await Exited.WaitAsync(TimeSpan.FromMinutes(2));
    }

    public async ValueTask DisposeAsync()
    {
        _client?.Dispose();
        await KillAsync();
        _process.Dispose();
    }

    private void Note(object sender, DataReceivedEventArgs line)
    {
        _lines.Enqueue(line.Data ?? "");
        if (Address().Match(line.Data ?? "") is { Success: true } address)
        {
            _listening.TrySetResult(new Uri(address.Groups[1].Value));
        }
    }

    [GeneratedRegex("Now listening on: \"(.+)\"")]
    private static partial Regex Address();
}

/// <summary>A fact that needs Unix signals or a Unix shell.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute(Needs needs = 0) =>
        Skip = OperatingSystem.IsWindows() ? "Needs Unix." : needs == 0 ? null : Prerequisites.ReasonToSkip(needs);
}
