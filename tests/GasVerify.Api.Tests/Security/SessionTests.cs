using GasVerify.Api.OpenApi;
using GasVerify.Api.Security;
using static System.Net.HttpStatusCode;

namespace GasVerify.Api.Tests.Security;

public sealed class SessionTests(KeyedService keyed) : IClassFixture<KeyedService>, IDisposable
{
    // It neither follows redirects nor keeps cookies, so that the tests see both.
    private readonly HttpClient _browser = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false, UseCookies = false })
    {
        BaseAddress = keyed.Service.Client.Http.BaseAddress,
    };

    private readonly ApiClient _client = keyed.Service.Client;

    public void Dispose() => _browser.Dispose();

    [Fact]
    public async Task The_cookie_is_hidden_from_scripts_and_other_sites_and_does_not_hold_the_key()
    {
        using var reply = await SignInAsync(Keys.OperatorSecret, "/networks/7?tab=jobs");
        string cookie = Assert.Single(reply.Headers.GetValues("Set-Cookie"));

        Assert.Equal((SeeOther, "/networks/7?tab=jobs"), (reply.StatusCode, reply.Headers.Location!.OriginalString));
        Assert.EndsWith("; path=/; samesite=strict; httponly", cookie);
        Assert.DoesNotContain(Keys.OperatorSecret, cookie);
    }

    [Fact]
    public async Task Behind_a_TLS_proxy_the_cookie_is_secure()
    {
        _browser.DefaultRequestHeaders.Add("Origin", $"https://{_browser.BaseAddress!.Authority}");

        using var reply = await SignInAsync(Keys.OperatorSecret);

        Assert.Contains("; secure", Assert.Single(reply.Headers.GetValues("Set-Cookie")));
    }

    [Fact]
    public async Task A_session_has_its_key_s_role_and_writes_only_from_the_service_s_own_pages()
    {
        var (writer, reader) = (await SessionAsync(Keys.OperatorSecret), await SessionAsync(Keys.ReaderSecret));

        (await _client.PostAsync("networks", Examples.Network, writer, ("Sec-Fetch-Site", "same-origin"))).Expect(Created);
        (await _client.PostAsync("networks", Examples.Network, writer, ("Sec-Fetch-Site", "same-site"))).ExpectFault(Forbidden, "Sec-Fetch-Site");
        (await _client.PostAsync("networks", Examples.Network, writer, ("Origin", "http://other.test"))).ExpectFault(Forbidden, "Origin");
        (await _client.PostAsync("networks", Examples.Network, reader)).ExpectFault(Forbidden, "", "operator");
        Assert.Single((await _client.GetAsync("networks", reader)).Items);
    }

    [Fact]
    public async Task Another_process_honours_a_session_only_while_it_has_the_key()
    {
        await using var other = await TestService.StartAsync(Keys.OperatorSettings);

        Assert.Equal(OK, (await other.Client.GetAsync("networks", await SessionAsync(Keys.OperatorSecret))).Status);
        Assert.Equal(Unauthorized, (await other.Client.GetAsync("networks", await SessionAsync(Keys.ReaderSecret))).Status);
    }

    [Fact]
    public void A_cookie_is_worthless_once_expired_or_changed_in_any_place()
    {
        ApiKey[] keys = [new("first", Roles.Operator, "first"), new("second", Roles.Reader, "second")];
        var expiry = DateTimeOffset.FromUnixTimeSeconds(1_800_000_000);
        var earlier = expiry.AddSeconds(-1);
        string cookie = SessionCookie.Issue(keys[1], expiry);

        Assert.Same(keys[1], SessionCookie.Read(cookie, keys, earlier));
        Assert.Null(SessionCookie.Read(cookie, keys, expiry));
        for (int place = 0; place < cookie.Length; place++)
        {
            Assert.Null(SessionCookie.Read(cookie[..place], keys, earlier));
            foreach (char other in "9A.=é".Where(other => other != cookie[place]))
            {
                Assert.Null(SessionCookie.Read($"{cookie[..place]}{other}{cookie[(place + 1)..]}", keys, earlier));
            }
        }
    }

    [Fact]
    public async Task A_wrong_key_leads_back_to_the_form_without_a_cookie()
    {
        using var reply = await SignInAsync("wrong", "/networks/7");

        Assert.Equal("/sign-in?returnUrl=%2Fnetworks%2F7&failed=true", reply.Headers.Location!.OriginalString);
        Assert.False(reply.Headers.Contains("Set-Cookie"));
    }

    [Theory]
    [InlineData("https://other.test/")]
    [InlineData("//other.test")]
    [InlineData("/\\other.test")]
    [InlineData("/\t/other.test")]
    [InlineData("/\r\nSet-Cookie: a=b")]
    [InlineData("")]
    public async Task Signing_in_leads_to_no_other_site(string returnUrl)
    {
        using var reply = await SignInAsync(Keys.ReaderSecret, returnUrl);

        Assert.Equal("/", reply.Headers.Location!.OriginalString);
    }

    [Fact]
    public async Task The_sign_in_takes_only_a_small_form_from_its_own_site()
    {
        (await _client.PostAsync("/sign-in", "{}")).Faults(UnsupportedMediaType);
        (await _client.PostAsync("/sign-in", new StringContent("x", null, "multipart/form-data"))).Faults(BadRequest);
        (await _client.PostAsync("/sign-in", Form(new string('k', 20_000), "/"))).Faults(RequestEntityTooLarge);
        (await _client.PostAsync("/sign-in", Form(Keys.ReaderSecret, "/"), ("Sec-Fetch-Site", "cross-site"))).Faults(Forbidden);
    }

    [Fact]
    public async Task Signing_out_removes_the_cookie()
    {
        using var reply = await _browser.PostAsync("/sign-out", null);

        Assert.StartsWith("gasverify-session=; expires=Thu, 01 Jan 1970", Assert.Single(reply.Headers.GetValues("Set-Cookie")));
    }

    [Theory]
    [InlineData("/networks/7?a=b", "/sign-in?returnUrl=%2Fnetworks%2F7%3Fa%3Db")]
    [InlineData("/api/v1/verifications/7/report", "/sign-in?returnUrl=%2Fapi%2Fv1%2Fverifications%2F7%2Freport")]
    [InlineData("/api/v1/networks", null)]
    [InlineData("/metrics", null)]
    public async Task A_browser_is_sent_from_a_page_to_the_sign_in_and_gets_401_from_the_API(string path, string? location)
    {
        _browser.DefaultRequestHeaders.Add("Accept", "text/html, */*");

        using var reply = await _browser.GetAsync(path);

        Assert.Equal((location is null ? Unauthorized : Found, location), (reply.StatusCode, reply.Headers.Location?.OriginalString));
    }

    private static FormUrlEncodedContent Form(string key, string returnUrl) => new([new("key", key), new("returnUrl", returnUrl)]);

    private Task<HttpResponseMessage> SignInAsync(string key, string returnUrl = "/") => _browser.PostAsync("/sign-in", Form(key, returnUrl));

    private async Task<(string, string)> SessionAsync(string key)
    {
        using var reply = await SignInAsync(key);
        return ("Cookie", reply.Headers.GetValues("Set-Cookie").Single().Split(';')[0]);
    }
}
