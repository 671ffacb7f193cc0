namespace GasVerify.Api.Tests.Security;

/// <summary>An operator's and a reader's key, as headers and as the settings that configure them.</summary>
internal static class Keys
{
    public const string OperatorSecret = "operator-secret-0123456789";
    public const string ReaderSecret = "reader-secret-0123456789";

    public static readonly (string, string) Operator = ("X-Api-Key", OperatorSecret);
    public static readonly (string, string) Reader = ("X-Api-Key", ReaderSecret);

    public static readonly string[] OperatorSettings =
        [$"--Auth:ApiKeys:0:Key={OperatorSecret}", "--Auth:ApiKeys:0:Role=Operator", "--Auth:ApiKeys:0:Name=night shift"];

    public static readonly string[] Settings = [.. OperatorSettings, $"--Auth:ApiKeys:1:Key={ReaderSecret}\n", "--Auth:ApiKeys:1:Role=reader"];
}
