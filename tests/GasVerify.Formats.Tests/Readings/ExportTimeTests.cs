using GasVerify.Core.Readings;
using GasVerify.Formats.Readings;
using static GasVerify.Formats.Tests.Readings.Exports;

namespace GasVerify.Formats.Tests.Readings;

public class ExportTimeTests
{
    private static readonly CsvOptions Berlin = new() { TimeZone = "Europe/Berlin" };

    [Theory]
    [InlineData("2026-01-15 06:00")]
    [InlineData("2026-01-15T07:00:00.0000000+01:00")]
    [InlineData("2026-01-15 00:30:00-0530")]
    [InlineData("2026/01/15 07:00:00 CET")]
    [InlineData("20260115T060000Z")]
    [InlineData("20260115060000")]
    [InlineData("15.01.2026 06:00:00")]
    [InlineData("15.1.26 06:00:00,000")]
    [InlineData("15-Jan-26 06:00:00")]
    [InlineData("15 January 2026 6:00")]
    [InlineData("Thu, 15 Jan 2026 06:00:00 GMT")]
    [InlineData("Jan 15, 2026 6:00:00 AM")]
    [InlineData("1/15/2026 6:00:00\u202FAM")]
    [InlineData("15/01/2026 06:00")]
    [InlineData("1768456800")]
    [InlineData("1768456800.0")]
    [InlineData("1768456800000")]
    [InlineData("1768456800000000000")]
    [InlineData("46037,25")]
    public void Spellings_of_one_time(string time) => Assert.Equal([T0], TimesOf(ReadTimes(null, time)));

    [Theory]
    [InlineData("1/15/2026 12:00:01 AM", "2026-01-15T00:00:01Z")]
    [InlineData("1/15/2026 12:30 pm", "2026-01-15T12:30:00Z")]
    [InlineData("15-Mrz-26 24:00", "2026-03-16T00:00:00Z")]
    [InlineData("01.02.2026 06:00:00.25", "2026-02-01T06:00:00.25Z")]
    [InlineData("03/03/2026", "2026-03-03T00:00:00Z")]
    public void Other_times(string time, string utc) => Assert.Equal([utc], TimesOf(ReadTimes(null, time)));

    [Theory]
    [InlineData("01/02/2026 00:30+01:00", "01/13/2027", null, "2026-01-01T23:30:00Z")]
    [InlineData("01/02/2026 06:00", "13/01/2027", null, "2026-02-01T06:00:00Z")]
    [InlineData("01/02/2026 06:00", "01/01/2027", "mdy", "2026-01-02T06:00:00Z")]
    [InlineData("01/02/2026 06:00", "01/01/2027", "DayFirst", "2026-02-01T06:00:00Z")]
    [InlineData("26/02/01 06:00", "27/01/01", "ymd", "2026-02-01T06:00:00Z")]
    public void A_later_row_or_the_option_settles_the_order_of_day_and_month(string first, string later, string? order, string utc) =>
        Assert.Equal(utc, TimesOf(ReadTimes(new CsvOptions { DateOrder = order }, first, later))[0]);

    [Theory]
    [InlineData("Europe/Berlin", "2026-01-15 07:00")]
    [InlineData("Europe/Berlin", T0)]
    [InlineData("America/Chicago", "2026-01-15 00:00 CST")]
    [InlineData(" 01:00", "2026-01-15 07:00")]
    [InlineData("-03:30", "2026-01-15 02:30")]
    public void The_zone_applies_to_times_with_no_offset(string zone, string time) =>
        Assert.Equal([T0], TimesOf(ReadTimes(new CsvOptions { TimeZone = zone }, time)));

    [Theory]
    [InlineData("01:30 02:00 02:30 02:00 02:30 03:00", "1 2 3 4 5 6", "23:30 00:00 00:30 01:00 01:30 02:00")]
    [InlineData("03:00 02:30 02:00 02:30 02:00 01:30", "6 5 4 3 2 1", "23:30 00:00 00:30 01:00 01:30 02:00")]
    [InlineData("01:00 02:00 02:00 03:00", "1 2 3 4", "23:00 00:00 01:00 02:00")]
    [InlineData("01:50 02:40 02:10 03:00", "1 2 3 4", "23:50 00:40 01:10 02:00")]
    public void The_hour_that_repeats_in_autumn_is_unfolded(string local, string values, string utc)
    {
        var series = ReadTimes(Berlin, [.. local.Split(' ').Select(time => $"25.10.2026 {time}")]);

        Assert.Equal(values, string.Join(" ", series.Values));
        Assert.Equal(utc, string.Join(" ", TimesOf(series).Select(time => time[11..16])));
    }

    [Theory]
    [InlineData("29.03.2026 02:30", "does not exist in Europe/Berlin")]
    [InlineData("25.10.2026 02:30", "occurs twice in Europe/Berlin")]
    public void A_local_time_that_cannot_be_placed_is_a_warning(string time, string expected) =>
        Assert.Contains(expected, Assert.Single(Read($"time;PT-1 / {time};1", Berlin).Warnings));

    [Fact]
    public void Times_that_lost_their_seconds_keep_every_reading()
    {
        var batch = Read($"time,PT-1 / {T0},1 / {T0},2 / {T0},1 / {T0},3");

        Assert.Equal([1, 2, 1, 3], batch.Series[0].Values);
        Assert.Contains("Kept 2 readings", Assert.Single(batch.Warnings));
    }

    /// <summary>The value of each row is its number.</summary>
    private static SensorSeries ReadTimes(CsvOptions? options, params string[] times) =>
        Read($"time;PT-1 / {string.Concat(times.Select((time, row) => $"{time};{row + 1} / "))}", options).Series[0];
}
