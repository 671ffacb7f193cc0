using System.Security.Claims;
using GasVerify.Api.OpenApi;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using static System.Net.HttpStatusCode;

namespace GasVerify.Api.Tests;

public sealed class NetworksOnSqlite(OnSqlite service) : NetworkTests(service), IClassFixture<OnSqlite>;

public sealed class NetworksOnPostgres(OnPostgres service) : NetworkTests(service), IClassFixture<OnPostgres>;

public abstract class NetworkTests(SharedService service)
{
    private ApiClient Client => service.Client;

    [StoreFact]
    public async Task What_get_returns_can_be_put_back_and_earlier_revisions_stay()
    {
        var created = (await Client.PostAsync("networks", Examples.Network)).Expect(Created);
        var got = (await Client.GetAsync(created.Location)).Expect(OK);
        Assert.Equal(($"/api/v1/networks/{created.Id}", created.Body, "\"1\""), (created.Location, got.Body, got.Headers.ETag!.Tag));
        Assert.Equal([false, false, true, false, false], got.Json["links"]!.AsArray().Select(link => (bool)link!["switchable"]!));
        (await Client.GetAsync(created.Location, ("If-None-Match", "\"1\""))).Expect(NotModified);

        var put = (await Client.PutAsync(created.Location, got.Body.Replace("Town supply", "Süd <b>"), ("If-Match", "\"1\""))).Expect(OK);

        Assert.Equal(("2", "\"2\"", "Süd <b>"), (put.Text("revision"), put.Headers.ETag!.Tag, put.Text("name")));
        Assert.True(JsonNode.DeepEquals(got.Json["links"], put.Json["links"]));
        Assert.Equal(got.Body, (await Client.GetAsync($"{created.Location}?revision=1")).Body);
        (await Client.GetAsync($"{created.Location}?revision=3")).Faults(NotFound);
        var listed = (await Client.GetAsync("networks?limit=1")).Items.Single()!;
        Assert.Equal((created.Id, "Süd <b>", 2, 7),
            ((string)listed["id"]!, (string)listed["name"]!, (int)listed["revision"]!, (int)listed["sensorCount"]!));
    }

    [StoreFact]
    public async Task A_stale_if_match_or_a_fault_changes_nothing()
    {
        string network = await Client.CreateNetworkAsync();
        (await Client.PatchAsync($"{network}/topology", Examples.Topology)).Expect(OK);
        var stale = ("If-Match", "\"1\"");

        (await Client.PutAsync(network, Examples.Network, stale)).ExpectFault(PreconditionFailed, "If-Match", "revision 2");
        (await Client.PutAsync($"{network}/sensors", "[]", stale)).Faults(PreconditionFailed);
        (await Client.PatchAsync($"{network}/topology", """{ "V1": true }""", stale)).Faults(PreconditionFailed);
        (await Client.DeleteAsync(network, stale)).Faults(PreconditionFailed);
        var faults = (await Client.PatchAsync($"{network}/topology", """{ "V1": true, "P1": false, "a/b": true, "V2": null }""")).Faults();

        Assert.Equal(["/P1", "/V2", "/a~1b"], faults.Select(fault => fault.Pointer).Order(StringComparer.Ordinal));
        var got = await Client.GetAsync(network);
        Assert.Equal(("2", false), (got.Text("revision"), (bool)got.Json["links"]![2]!["inService"]!));
    }

    [StoreFact]
    public async Task Changes_made_at_once_are_all_kept_and_only_one_passes_the_same_if_match()
    {
        var definition = JsonNode.Parse(Examples.Network)!;
        definition["links"]!.AsArray().ToList().ForEach(link => link!["switchable"] = true);
        string network = await Client.CreateNetworkAsync(definition.ToJsonString());
        string[] links = ["P1", "P2", "P3", "P4", "V1"];

        await Task.WhenAll(links.Select(link => Client.PatchAsync($"{network}/topology", $$"""{ "{{link}}": false }""")));

        var got = await Client.GetAsync(network);
        Assert.Equal("6", got.Text("revision"));
        Assert.All(got.Json["links"]!.AsArray(), link => Assert.False((bool)link!["inService"]!));
        var racing = await Task.WhenAll(
            links.Select(link => Client.PatchAsync($"{network}/topology", $$"""{ "{{link}}": true }""", ("If-Match", "\"6\""))));
        Assert.Equal(
            [OK, PreconditionFailed, PreconditionFailed, PreconditionFailed, PreconditionFailed], racing.Select(reply => reply.Status).Order());
    }

    [StoreFact]
    public async Task Sensors_are_replaced_alike_from_json_and_csv()
    {
        string sensors = $"{await Client.CreateNetworkAsync()}/sensors";
        Assert.Empty((await Client.PutAsync(sensors, "[]")).Expect(OK).Json["sensors"]!.AsArray());

        var fromCsv = (await Client.SendAsync(HttpMethod.Put, sensors, ApiClient.Csv(Examples.SensorsCsv))).Expect(OK);
        var fromJson = (await Client.PutAsync(sensors, Examples.Sensors)).Expect(OK);

        Assert.Equal(7, fromCsv.Json["sensors"]!.AsArray().Count);
        Assert.Equal(fromJson.Text("sensors"), fromCsv.Text("sensors"));
        (await Client.PutAsync(sensors, Examples.Sensors.Replace("\"Hub\"", "\"Hob\""))).ExpectFault(UnprocessableEntity, "/1/at", "PT-2", "Hob");
    }

    [StoreFact]
    public async Task The_history_says_who_changed_what_and_pages()
    {
        await using var own = await TestService.StartAsync(
            service.Kind, builder => builder.Services.AddSingleton<IStartupFilter, UserFromHeader>());
        string network = await own.Client.CreateNetworkAsync();
        (await own.Client.PatchAsync($"{network}/topology", Examples.Topology, ("Test-User", "night shift"))).Expect(OK);
        (await own.Client.PutAsync(network, Examples.Network.Replace("0.5,", "0.6,").Replace("FT-4", "FT-5"))).Expect(OK);

        var first = await own.Client.GetAsync($"{network}/history?limit=2");
        var second = await own.Client.GetAsync(first.Text("next")!);

        Assert.Null(second.Text("next"));
        Assert.Equal(
            [
                "3 anonymous replaced {\"V1\":true} Put in service: 'V1'. Changed links 'P4'. Added sensors 'FT-5'. Removed sensors 'FT-4'.",
                "2 night shift topologyChanged {\"V1\":false} Taken out of service: 'V1'.",
                "1 anonymous created {} Created with 5 nodes, 5 links and 7 sensors.",
            ],
            first.Items.Concat(second.Items)
                .Select(item => $"{item!["revision"]} {item["actor"]} {item["action"]} {item["topology"]!.ToJsonString()} {item["summary"]}"));
    }

    [StoreFact]
    public async Task Deleting_a_network_deletes_all_that_is_under_it()
    {
        string network = await Client.CreateNetworkAsync();
        var simulation = await Client.PostAsync($"{network}/simulations", """{ "samples": 2 }""", ApiClient.Wait);

        (await Client.DeleteAsync(network)).Expect(NoContent);

        string[] gone = [network, $"{network}?revision=1", $"{network}/history", $"{network}/batches", $"{network}/simulations",
            simulation.Location, $"batches/{simulation.Result["batchId"]}"];
        foreach (string path in gone)
        {
            (await Client.GetAsync(path)).Faults(NotFound);
        }

        (await Client.DeleteAsync(network)).Faults(NotFound);
        (await Client.PostAsync($"{network}/simulations", "{}")).Faults(NotFound);
    }

    [StoreFact]
    public async Task Repeats_of_a_post_at_once_make_one_resource_and_another_body_is_refused()
    {
        string network = await Client.CreateNetworkAsync();
        var key = ("Idempotency-Key", Guid.NewGuid().ToString());
        (string Path, string Body, HttpStatusCode Status)[] posts =
            [("networks", Examples.Network, Created), ($"{network}/batches", Examples.Readings, Created),
                ($"{network}/simulations", "{}", Accepted)];
        foreach (var (path, body, status) in posts)
        {
            int before = await Client.CountAsync(path);
            (await Client.PostAsync(path, """{ "refused": 1 }""", key)).Faults();

            var replies = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Client.PostAsync(path, body, key)));

            Assert.Single(replies.Select(reply => (reply.Expect(status).Id, reply.Location)).Distinct());
            (await Client.PostAsync(path, """{ "name": "other" }""", key)).ExpectFault(UnprocessableEntity, "Idempotency-Key", replies[0].Id);
            Assert.Equal(before + 1, await Client.CountAsync(path));
        }
    }

    private sealed class UserFromHeader : IStartupFilter
    {
        public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) => app => next(app.Use((http, rest) =>
        {
            if (http.Request.Headers["Test-User"] is [{ } name])
            {
                http.User = new ClaimsPrincipal(new ClaimsIdentity([new Claim(ClaimTypes.Name, name)], "test"));
            }

            return rest(http);
        }));
    }
}
