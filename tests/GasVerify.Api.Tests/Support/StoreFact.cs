using Xunit.Abstractions;
using Xunit.Sdk;

namespace GasVerify.Api.Tests;

/// <summary>A fact that is skipped in a class with the <see cref="OnPostgres"/> fixture when there is no PostgreSQL.</summary>
[XunitTestCaseDiscoverer("GasVerify.Api.Tests.StoreFactDiscoverer", "GasVerify.Api.Tests")]
public sealed class StoreFactAttribute : FactAttribute;

public sealed class StoreFactDiscoverer(IMessageSink diagnostics) : FactDiscoverer(diagnostics)
{
    protected override IXunitTestCase CreateTestCase(
        ITestFrameworkDiscoveryOptions discoveryOptions, ITestMethod testMethod, IAttributeInfo factAttribute) =>
        typeof(IClassFixture<OnPostgres>).IsAssignableFrom(testMethod.TestClass.Class.ToRuntimeType())
            && Prerequisites.ReasonToSkip(Needs.Postgres) is { } reason
            ? new XunitSkippedDataRowTestCase(
                DiagnosticMessageSink, discoveryOptions.MethodDisplayOrDefault(), TestMethodDisplayOptions.None, testMethod, reason)
            : base.CreateTestCase(discoveryOptions, testMethod, factAttribute);
}
