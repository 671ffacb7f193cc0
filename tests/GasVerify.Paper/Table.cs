using GasVerify.Core.Forecasting;

namespace GasVerify.Paper;

/// <summary>Prints Markdown tables whose columns also line up in a terminal.</summary>
internal static class Table
{
    public static void Print(string caption, string[] header, IEnumerable<string[]> rows)
    {
        Console.WriteLine($"**{caption}**\n");
        string[][] lines = [header, .. rows];
        int[] widths = [.. header.Select((_, column) => lines.Max(line => line[column].Length))];
        string[] rule = [.. widths.Select(width => new string('-', width))];
        foreach (string[] line in lines[1..].Prepend(rule).Prepend(header))
        {
            Console.WriteLine($"| {string.Join(" | ", line.Select((cell, column) => cell.PadRight(widths[column])))} |");
        }

        Console.WriteLine();
    }

    public static string Percent(Proportion share) => $"{100 * share.Rate:F3} ({100 * share.Low:F3} to {100 * share.High:F3})";
}
