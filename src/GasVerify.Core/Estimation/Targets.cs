namespace GasVerify.Core.Estimation;

/// <summary>The readings of one quantity, pooled: their weighted mean and the inverse of its variance. Weight 0 means unmeasured.</summary>
internal readonly record struct Target(double Mean, double Weight)
{
    /// <summary>Pools one more reading in, and adds the chi-square of its disagreement to <paramref name="scatter"/>.</summary>
    public Target With(double mean, double weight, ref double scatter)
    {
        double share = weight / (Weight + weight), difference = mean - Mean;
        scatter += Weight * share * difference * difference;
        return new Target(Mean + (share * difference), Weight + weight);
    }
}

/// <summary>What a fit tries to reproduce, in scaled units.</summary>
/// <param name="Pressures">By node.</param>
/// <param name="Injections">By node. A junction has mean 0 and infinite weight.</param>
/// <param name="Flows">By link.</param>
/// <param name="Kappas">By link, the centre of the pipe's tolerance.</param>
/// <param name="Scatter">The chi-square among sensors that share a quantity, which no state can change.</param>
internal sealed record Targets(Target[] Pressures, Target[] Injections, Target[] Flows, double[] Kappas, double Scatter)
{
    public Regularization Regularization { get; } = Regularization.For(Pressures, Injections, Flows);

    /// <summary>The same instruments, reading exactly what <paramref name="state"/> says.</summary>
    public Targets NoiseFree(FitState state)
    {
        var exact = this with
        {
            Pressures = [.. Pressures],
            Injections = [.. Injections],
            Flows = [.. Flows],
            Kappas = [.. state.Kappas],
            Scatter = 0,
        };
        for (int node = 0; node < Pressures.Length; node++)
        {
            exact.Pressures[node] = Pressures[node] with { Mean = state.Pressure(node) };
            exact.Injections[node] = Injections[node] with { Mean = IsJunction(node) ? 0 : state.Injections[node] };
        }

        for (int link = 0; link < Flows.Length; link++)
        {
            exact.Flows[link] = Flows[link] with { Mean = state.Flows[link] };
        }

        return exact;
    }

    public bool IsJunction(int node) => double.IsPositiveInfinity(Injections[node].Weight);
}
