using System.Diagnostics;
using System.Net.Http.Headers;
using System.Text;
using GasVerify.Api.OpenApi;

namespace GasVerify.Api.Tests;

/// <summary>Talks to a service as a client would, in JSON text. A path that does not start with a slash lies under the base path.</summary>
public sealed class ApiClient(Uri address) : IDisposable
{
    public static readonly (string, string) Wait = ("Prefer", "wait=120");

    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(address, "/api/v1/"), Timeout = TimeSpan.FromMinutes(3) };

    public static StringContent Json(string text) => new(text, Encoding.UTF8, "application/json");

    public static StringContent Csv(string text) => new(text, Encoding.UTF8, "text/csv");

    /// <summary>Repeats <paramref name="holds"/> until it is true. The time limit only ends a test that would hang.</summary>
    public static async Task EventuallyAsync(Func<Task<bool>> holds)
    {
        for (var waited = Stopwatch.StartNew(); !await holds(); await Task.Delay(50))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(2), "The awaited state never came.");
        }
    }

    public Task<Reply> GetAsync(string path, params (string, string)[] headers) => SendAsync(HttpMethod.Get, path, null, headers);

    public Task<Reply> PostAsync(string path, string json, params (string, string)[] headers) =>
        SendAsync(HttpMethod.Post, path, Json(json), headers);

    public Task<Reply> PostAsync(string path, HttpContent? content, params (string, string)[] headers) =>
        SendAsync(HttpMethod.Post, path, content, headers);

    public Task<Reply> PutAsync(string path, string json, params (string, string)[] headers) =>
        SendAsync(HttpMethod.Put, path, Json(json), headers);

    public Task<Reply> PatchAsync(string path, string json, params (string, string)[] headers) =>
        SendAsync(HttpMethod.Patch, path, Json(json), headers);

    public Task<Reply> DeleteAsync(string path, params (string, string)[] headers) => SendAsync(HttpMethod.Delete, path, null, headers);

    public async Task<Reply> SendAsync(HttpMethod method, string path, HttpContent? content, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, path) { Content = content };
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using var response = await Http.SendAsync(request);
        return new Reply(
            response.StatusCode, response.Headers, response.Content.Headers.ContentType?.MediaType, await response.Content.ReadAsStringAsync());
    }

    /// <summary>Creates a network, by default the town of the API's examples, and gives its path.</summary>
    public async Task<string> CreateNetworkAsync(string json = Examples.Network) =>
        (await PostAsync("networks", json)).Expect(HttpStatusCode.Created).Location;

    /// <summary>Submits a job and gives its path.</summary>
    public async Task<string> SubmitAsync(string path, string json) => (await PostAsync(path, json)).Expect(HttpStatusCode.Accepted).Location;

    /// <summary>Runs a job that must succeed, and gives its result.</summary>
    public async Task<JsonNode> RunAsync(string path, string json) => (await PostAsync(path, json, Wait)).Result;

    public Task UntilStatusAsync(string job, string status) => EventuallyAsync(async () => (await GetAsync(job)).Text("status") == status);

    public async Task<int> CountAsync(string list) => (await GetAsync($"{list}{(list.Contains('?') ? '&' : '?')}limit=1000")).Items.Count;

    public void Dispose() => Http.Dispose();
}

public sealed record Reply(HttpStatusCode Status, HttpResponseHeaders Headers, string? MediaType, string Body)
{
    public JsonNode Json => field ??= JsonNode.Parse(Body)!;

    public string Id => Text("id")!;

    public string Location => Headers.Location!.OriginalString;

    public JsonArray Items => Expect(HttpStatusCode.OK).Json["items"]!.AsArray();

    /// <summary>The result of a job that must have succeeded.</summary>
    public JsonNode Result
    {
        get
        {
            Assert.True(Expect(HttpStatusCode.OK).Text("status") == "succeeded", Body);
            return Json["result"]!;
        }
    }

    public string? Text(string property) => Json[property]?.ToString();

    public Reply Expect(HttpStatusCode status)
    {
        Assert.True(Status == status, $"Expected {status} but got {Status}: {Body[..Math.Min(Body.Length, 2000)]}");
        return this;
    }

    /// <summary>The faults of a reply that must be problem details with this status.</summary>
    public (string Pointer, string Detail)[] Faults(HttpStatusCode status = HttpStatusCode.UnprocessableEntity)
    {
        Assert.Equal("application/problem+json", Expect(status).MediaType);
        Assert.Equal((int)status, (int)Json["status"]!);
        (string, string)[] faults = [.. Json["errors"]!.AsArray().Select(fault => ((string)fault!["pointer"]!, (string)fault["detail"]!))];
        Assert.NotEmpty(faults);
        return faults;
    }

    /// <summary>Asserts that the reply has just one fault, at <paramref name="location"/> and holding each of the words.</summary>
    public void ExpectFault(HttpStatusCode status, string location, params string[] words)
    {
        var fault = Assert.Single(Faults(status));
        Assert.Equal(location, fault.Pointer);
        Assert.All(words, word => Assert.Contains(word, fault.Detail));
    }
}
