using System.Security.Claims;

namespace GasVerify.Api.Security;

/// <summary>Who sent a request, and what they may do.</summary>
internal static class Caller
{
    public static ClaimsPrincipal Create(string name, string? role) => new(new ClaimsIdentity(
        role is null ? [new Claim(ClaimTypes.Name, name)] : [new Claim(ClaimTypes.Name, name), new Claim(ClaimTypes.Role, role)], "GasVerify"));

    public static bool RequiresSignIn(this HttpContext http) => http.RequestServices.GetRequiredService<AccessSettings>().RequiresAuthentication;

    public static bool MayOperate(this HttpContext http) => !http.RequiresSignIn() || http.User.IsInRole(Roles.Operator);

    public static bool MayRead(this HttpContext http) => http.MayOperate() || http.User.IsInRole(Roles.Reader);

    public static bool IsWrite(this HttpRequest request) =>
        !HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method) && !HttpMethods.IsOptions(request.Method);
}
