using static System.Net.HttpStatusCode;

namespace GasVerify.Api.Tests.Security;

public sealed class RequestRateTests
{
    [Fact]
    public async Task A_caller_past_its_allowance_gets_429_and_holds_up_neither_others_nor_probes()
    {
        await using var service = await TestService.StartAsync([.. Keys.Settings, "--Limits:RequestsPerMinute=1"]);

        (await service.Client.GetAsync("networks", Keys.Reader)).Expect(OK);
        var refused = await service.Client.GetAsync("networks", Keys.Reader);

        refused.ExpectFault(TooManyRequests, "", "1 a minute");
        Assert.Equal(TimeSpan.FromSeconds(60), refused.Headers.RetryAfter!.Delta);
        Assert.Equal(Unauthorized, (await service.Client.GetAsync("networks")).Status);
        Assert.Equal(TooManyRequests, (await service.Client.GetAsync("networks")).Status);
        Assert.Equal(OK, (await service.Client.GetAsync("networks", Keys.Operator)).Status);
        Assert.Equal(OK, (await service.Client.GetAsync("/health/ready")).Status);
    }

    [Fact]
    public async Task The_allowance_refills()
    {
        await using var service = await TestService.StartAsync("--Limits:RequestsPerMinute=60");

        await ApiClient.EventuallyAsync(async () =>
            (await Task.WhenAll(Enumerable.Range(0, 30).Select(_ => service.Client.GetAsync("networks")))).Any(reply => reply.Status == TooManyRequests));

        await ApiClient.EventuallyAsync(async () => (await service.Client.GetAsync("networks")).Status == OK);
    }
}
