namespace GasVerify.Core.Forecasting;

/// <summary>
/// Finds the sample count from which a target stays met. Detection can fall as samples are added, because the separation can, so
/// the search first climbs to a count beyond which it cannot fall short, and then comes down to the last count that does.
/// </summary>
internal static class SampleSearch
{
    /// <summary>Stands for "however many": thirty years of one reading a second.</summary>
    public const int Horizon = 1_000_000_000;

    private static readonly int[] Ladder =
        [.. Enumerable.Range(0, 9).SelectMany(power => new[] { 1, 2, 5 }.Select(step => step * (int)Math.Pow(10, power))), Horizon];

    /// <summary>The count, or null if there is none or a test <c>Failed</c> to give an answer.</summary>
    /// <param name="meets">Whether a count meets the target; null if that cannot be told.</param>
    /// <param name="staysMet">True only if this count and all larger ones meet it.</param>
    public static (int? Samples, bool Failed) Run(Func<int, bool?> meets, Func<int, bool> staysMet)
    {
        int rung = Array.IndexOf(Ladder, NoiseFreeFitter.FirstSamples);
        while (rung < Ladder.Length - 1 && !staysMet(Ladder[rung]))
        {
            rung++;
        }

        int? enough = null;
        for (; rung >= 0; rung--)
        {
            switch (meets(Ladder[rung]))
            {
                case null:
                    return (null, true);
                case false:
                    return enough is null ? (null, false) : Bisect(meets, Ladder[rung], enough.Value);
                case true:
                    enough = Ladder[rung];
                    break;
            }
        }

        return (enough, false);
    }

    private static (int? Samples, bool Failed) Bisect(Func<int, bool?> meets, int tooFew, int enough)
    {
        while (enough - tooFew > 1)
        {
            int middle = tooFew + ((enough - tooFew) / 2);
            if (meets(middle) is not { } met)
            {
                return (null, true);
            }

            (tooFew, enough) = met ? (tooFew, middle) : (middle, enough);
        }

        return (enough, false);
    }
}
