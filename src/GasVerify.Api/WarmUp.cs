using System.Text;
using GasVerify.Api.Json;
using GasVerify.Api.Networks;
using GasVerify.Api.OpenApi;
using GasVerify.Api.Verifications;
using GasVerify.Core.Networks;
using GasVerify.Core.Readings;
using GasVerify.Core.Verification;
using GasVerify.Formats.Readings;

namespace GasVerify.Api;

/// <summary>
/// Verifies the example in memory while the service starts, so that the first requests find the unit tables built and the readers and
/// the solver compiled. It stores, logs and counts nothing.
/// </summary>
internal static class WarmUp
{
    /// <summary>The result as JSON.</summary>
    public static byte[] Run()
    {
        var limits = new Limits();
        var network = Network.Create(StrictJson.Parse<NetworkDefinition>(Encoding.UTF8.GetBytes(Examples.Network), limits).Value);
        DefinitionFormat.Read(DefinitionFormat.Write(network.Definition));

        using var csv = new MemoryStream(Encoding.UTF8.GetBytes(Examples.ReadingsCsv));
        WireJson.Write(BatchReview.Of(network, BatchCsvReader.Read(csv, network, new CsvOptions())));

        var request = StrictJson.Parse<VerificationRequest>(Encoding.UTF8.GetBytes($$"""{ "readings": {{Examples.Readings}} }"""), limits).Value;
        var observations = Observer.Observe(network, request.Readings!.ToBatch(network, "", limits), request.From, request.To);
        return WireJson.Write(Verifier.Verify(network, observations, request));
    }
}
