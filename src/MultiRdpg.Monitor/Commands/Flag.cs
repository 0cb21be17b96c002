using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using MultiRdpg.Formats;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Commands;

/// <summary>Options whose values the parser alone would misread, or explain badly. Each is null when it is not given.</summary>
internal static class Flag
{
    /// <summary>The flag of one of the detector's options. It takes any text, which is then read as the setting is.</summary>
    public static Option Of(DetectorSetting setting)
    {
        Option flag = setting.ValueName is null ? new Option<bool>(setting.Flag)
            : setting.IsList ? new Option<string[]>(setting.Flag)
            : new Option<string>(setting.Flag);
        (flag.HelpName, flag.Description) = (setting.ValueName, HelpOf(setting.Name));
        return flag;
    }

    /// <summary>The help for a property of <see cref="DetectorOptions"/>, with its default.</summary>
    public static string HelpOf(string property)
    {
        var setting = DetectorSettings.All.Single(known => known.Name == property);
        return setting.IsList ? $"{setting.Help} May be repeated."
            : setting.ValueName is not null && OptionText.Values(new(), property) is [var usual]
            ? $"{setting.Help} [default: {usual}]"
            : setting.Help;
    }

    /// <summary>A flag as the setting that it stands for. Null if it was not given.</summary>
    public static GivenSetting? Given(ParseResult parsed, Option option, string key)
    {
        if (parsed.GetResult(option) is not { Implicit: false } given)
        {
            return null;
        }

        string[] values = [.. given.Tokens.Select(token => token.Value)];
        return new(key, values.LastOrDefault("true"), option.Name) { Items = values };
    }

    /// <summary>A finite number. The parser's own reading would take "0,5" for 5.</summary>
    public static Option<double?> Number(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "X",
        CustomParser = given =>
            double.TryParse(given.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                && double.IsFinite(number)
                ? number
                : Refuse<double>(given, name, "is not a number; write it like 0.25"),
    };

    /// <summary>One of an enum's members, spelt in lower case with hyphens.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum => new(name)
        {
            Description = description,
            HelpName = string.Join('|', Enum.GetValues<T>().Select(KebabCase.Of)),
            CustomParser = given =>
                KebabCase.Member<T>(given.Tokens[0].Value)
                    ?? Refuse<T>(given, name, $"is not known; use {KebabCase.Choices<T>()}"),
        };

    /// <summary>Refuses, all at once, the mistakes in an options record whose properties are named like the flags.</summary>
    public static void ThrowIfAny(IEnumerable<(string Setting, string Problem)> mistakes)
    {
        var lines = string.Join('\n', mistakes.Select(mistake => $"--{KebabCase.Of(mistake.Setting)}: {mistake.Problem}"));
        if (lines.Length > 0)
        {
            throw new UsageException(lines);
        }
    }

    /// <summary>Reports a bad value from a custom parser.</summary>
    public static T? Refuse<T>(ArgumentResult given, string name, string problem)
        where T : struct
    {
        given.AddError($"{name}: \"{given.Tokens[0].Value}\" {problem}");
        return null;
    }
}
