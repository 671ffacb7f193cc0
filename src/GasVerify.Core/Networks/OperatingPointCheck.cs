namespace GasVerify.Core.Networks;

/// <summary>Checks each entry of an operating point. Whether they add up to a steady state is for the solver to say.</summary>
internal static class OperatingPointCheck
{
    public static void Run(ElementIndex elements, OperatingPoint? point, string location, FaultList faults)
    {
        CheckEach(point?.Pressures, "pressures", "held pressure of node", Bounds.Pressure, (id, value) => elements.Node(id) switch
        {
            null => "names no node of the network",
            { FixedPressure: { } known } => known == value ? null : $"differs from its fixedPressure of {Phrases.Number(known)}",
            { Kind: NodeKind.Junction } => "would let gas enter or leave at a junction; hold an entry or an exit",
            _ => null,
        });
        CheckEach(point?.Injections, "injections", "injection of node", Bounds.Flow, (id, value) => elements.Node(id) switch
        {
            null => "names no node of the network",
            { Kind: NodeKind.Junction } => value == 0 ? null : "must be 0, because it is a junction",
            var node when node.FixedPressure is not null || point?.Pressures?.ContainsKey(id) == true =>
                "cannot be set: its pressure is held, so it supplies whatever balances the network",
            _ => null,
        });
        CheckEach(point?.PressureRatios, "pressureRatios", "pressure ratio of link", Bounds.Ratio, (id, value) => elements.Link(id) switch
        {
            null => "names no link of the network",
            { PressureRatio: { } own } => own == value ? null : $"differs from its own pressureRatio of {Phrases.Number(own)}",
            { IsStation: false } => "cannot be set, because it is not a compressor or a regulator",
            _ => null,
        });

        void CheckEach(
            IReadOnlyDictionary<string, double>? values, string field, string noun, Bounds bounds, Func<string, double, string?> problemOf)
        {
            foreach (var (id, value) in values ?? Enumerable.Empty<KeyValuePair<string, double>>())
            {
                if ((bounds.Contains(value) ? problemOf(id, value) : bounds.Complaint(value)) is { } problem)
                {
                    faults.Add(InputError.Member($"{location}/{field}", id), $"Operating point: the {noun} {Phrases.Quote(id)} {problem}.");
                }
            }
        }
    }
}
