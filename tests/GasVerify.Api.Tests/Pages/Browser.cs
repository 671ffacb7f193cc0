using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace GasVerify.Api.Tests.Pages;

/// <summary>One Chromium and one service for all the browser tests.</summary>
public sealed class Browser : IAsyncLifetime
{
    private static readonly string[] Offline =
        ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", "--no-first-run"];

    private IPlaywright? _playwright;
    private IBrowser? _chromium;
    private TestService? _service;

    public ApiClient Client => _service!.Client;

    public async Task InitializeAsync()
    {
        if (Prerequisites.Chromium is { } chromium)
        {
            // The time limits only end a test that would hang.
            Assertions.SetDefaultExpectTimeout(Tab.PatienceMilliseconds);
            _service = await TestService.StartAsync();
            _playwright = await Playwright.CreateAsync();
            _chromium = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = Offline });
        }
    }

    /// <summary>A tab with cookies of its own, on the shared service unless another's client is given.</summary>
    public async Task<Tab> OpenAsync(ApiClient? client = null, bool script = true)
    {
        string origin = new Uri((client ?? Client).Http.BaseAddress!, "/").ToString();
        return new Tab(await _chromium!.NewPageAsync(new() { BaseURL = origin, JavaScriptEnabled = script }), origin);
    }

    public async Task DisposeAsync()
    {
        await (_chromium?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
        await (_service?.DisposeAsync() ?? ValueTask.CompletedTask);
    }
}

/// <summary>A page, with a record of its console errors, its uncaught exceptions and its requests to any other host.</summary>
public sealed class Tab : IAsyncDisposable
{
    public const float PatienceMilliseconds = 120_000;

    public Tab(IPage page, string origin)
    {
        Page = page;
        page.SetDefaultTimeout(PatienceMilliseconds);
        page.PageError += (_, error) => Complaints.Enqueue(error);
        page.Console += (_, message) => NoteIf(message.Type == "error", message.Text);
        page.Request += (_, request) => NoteIf(
            !new[] { origin, "file:", "data:", "blob:" }.Any(start => request.Url.StartsWith(start, StringComparison.Ordinal)), request.Url);
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Complaints { get; } = new();

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocatorAssertions Expect(string selector) => Assertions.Expect(Page.Locator(selector));

    public ValueTask DisposeAsync() => Page.Context.DisposeAsync();

    private void NoteIf(bool isWrong, string complaint)
    {
        if (isWrong)
        {
            Complaints.Enqueue(complaint);
        }
    }
}
