using static System.Net.HttpStatusCode;

namespace GasVerify.Api.Tests;

public sealed class GasLibUploadTests(OnSqlite service) : IClassFixture<OnSqlite>
{
    [FactWith(Needs.Shared)]
    public async Task A_net_file_alone_gives_a_network_that_put_takes_back()
    {
        var created = (await service.Client.PostAsync("networks", FileOf("GasLib-582", "net"))).Expect(Created);

        Assert.Equal(582, created.Json["nodes"]!.AsArray().Count);
        Assert.NotEmpty(created.Json["warnings"]!.AsArray());
        Assert.Null(created.Json["operatingPoint"]);
        (await service.Client.PutAsync(created.Location, created.Body)).Expect(OK);
    }

    [FactWith(Needs.Shared)]
    public async Task A_form_adds_the_nomination_and_is_a_repeat_whatever_its_boundary()
    {
        MultipartFormDataContent Form() =>
            new() { { FileOf("GasLib-40", "net"), "net", "a.net" }, { FileOf("GasLib-40", "scn"), "scn", "a.scn" } };
        var key = ("Idempotency-Key", "gaslib");

        var created = (await service.Client.PostAsync("networks?compressibility=0.9", Form(), key)).Expect(Created);

        Assert.Equal(0.9, (double)created.Json["gas"]!["compressibility"]!);
        Assert.NotEmpty(created.Json["operatingPoint"]!["injections"]!.AsObject());
        Assert.Equal(created.Id, (await service.Client.PostAsync("networks?compressibility=0.9", Form(), key)).Id);
        (await service.Client.PostAsync("networks?compressibility=0.8", Form(), key)).ExpectFault(UnprocessableEntity, "Idempotency-Key");
    }

    [Fact]
    public async Task A_form_with_the_wrong_part_names_both_faults()
    {
        var reply = await service.Client.PostAsync("networks", new MultipartFormDataContent { { new StringContent("<a/>"), "file", "a.net" } });

        Assert.Equal(["file", "net"], reply.Faults().Select(fault => fault.Pointer));
    }

    private static ByteArrayContent FileOf(string name, string extension) =>
        new(File.ReadAllBytes(Repository.Shared("data", "gaslib", name, $"{name}.{extension}")))
        {
            Headers = { ContentType = new("application/xml") },
        };
}
