using Comma.Core;

namespace Comma.Analysis;

/// <summary>Reads an analysis file's top level, and finds every problem that does not need the data.</summary>
internal static class AnalysisParser
{
    public static readonly string[] Keys = ["$schema", "data", .. AnalysisWriter.Keys.Select(key => key.Name)];

    private const int MostHeaderLine = 10_000;

    private const string Families = "\"normal\" or \"continuous\" for a measurement, \"bernoulli\" for a yes/no outcome, "
        + "\"poisson\" or \"negativeBinomial\" for counts, or \"survival\" for a time to an event";

    public static AnalysisSettings Parse(JsonItem root, string fileName)
    {
        var problems = new ProblemList();
        Section top = new Setting(root, "", fileName, problems).Section(Keys);
        top["$schema"]?.Text("the schema's path in quotes");
        string? data = ReadDataPath(top.Required("data", "the path of the data file, relative to this file"));
        FormulaSettings models = FormulaSettings.Parse(top["models"]);
        List<RoleUse> roles = ReadRoles(top, models);
        Family? family = top.Required("family", Families)?.Keyword<Family>();
        var columns = new ColumnRulesParser(roles);
        var settings = new AnalysisSettings(data ?? "", roles, OptionsParser.Parse(top, family) with { Models = models.Formulas })
        {
            FormulaColumns = models.Columns,
            Reading = ReadReading(top),
            Columns = columns.ReadColumns(top["columns"]),
            Keep = columns.ReadKeep(top["keep"]),
            Effects = ReadEffects(top["effects"]),
            Schedule = ReadSchedule(top["schedule"]),
        };
        new RoleChecks(settings, family, fileName, problems).Run();
        return problems.Any
            ? throw new InputException(problems.ToException().Problems.OrderBy(problem => problem.Line ?? long.MaxValue))
            : settings;
    }

    private static string? ReadDataPath(Setting? setting)
    {
        string? path = setting?.Text("a path in quotes");
        if (path is not null && path.Any(char.IsControl))
        {
            setting!.Refuse("holds a control character: in JSON, \\n and \\t are not a backslash and a letter. Write the path with '/'.");
        }

        return path;
    }

    private static List<RoleUse> ReadRoles(Section top, FormulaSettings models)
    {
        List<RoleUse> roles = [];
        Dictionary<string, string> spellings = [];
        foreach (Role role in Enum.GetValues<Role>())
        {
            if (role == Role.Models)
            {
                roles.AddRange(
                    models.Columns.Values.SelectMany(uses => uses).Where(use => spellings.TryAdd(Labels.Key(use.Name), use.Name)));
                continue;
            }

            string key = Keywords.Of(role);
            Setting? setting = role <= Role.Outcome ? top.Required(key, $"the name of the {key}'s column") : top[key];
            IReadOnlyList<Setting> items = setting is null ? [] : role.IsList() ? setting.Items(mayBeEmpty: true) : [setting];
            if (items.Count > ModelLimits.Terms)
            {
                setting!.Refuse(
                    $"lists more than {Labels.Count(ModelLimits.Terms)} columns, which is the limit on a model's terms. Leave some out.");
                continue;
            }

            foreach (Setting item in items)
            {
                if (item.ColumnName() is { } name)
                {
                    spellings.TryAdd(Labels.Key(name), name);
                    roles.Add(new(role, spellings[Labels.Key(name)], item.Line));
                }
            }
        }

        return roles;
    }

    private static ReadSettings ReadReading(Section top) => new()
    {
        Sheet = top["sheet"] is { Verbatim: null } position
            ? position.Whole(1, int.MaxValue, "a sheet's name, or its position from 1") is { } number ? Labels.Number(number) : null
            : top["sheet"]?.Text("a sheet's name"),
        ZipEntry = top["zipEntry"]?.Text("the name of a file in the zip file"),
        Delimiter = Checked(
            top["delimiter"], "one punctuation character such as \",\", \";\" or \"|\", or else \"tab\" or \"space\"",
            setting => setting.Is("tab") ? '\t'
                : setting.Is("space") ? ' '
                : setting.Verbatim is [char c] && DelimitedLayout.CanDelimit(c) ? c
                : (char?)null),
        Decimal = Checked(top["decimal"], "\".\" or \",\"", setting => setting.Is(".") ? '.' : setting.Is(",") ? ',' : (char?)null),
        Encoding = Checked(top["encoding"], "an encoding's name, such as \"utf-8\", \"windows-1250\" or \"shift_jis\"", setting =>
            setting.Verbatim is { } name ? TextDecoding.Find(name.Trim())?.WebName : null),
        HeaderLine = (int?)top["headerLine"]?.Whole(1, MostHeaderLine),
        RowNames = top["rowNames"]?.Flag(),
        Apostrophes = top["apostrophes"]?.Flag() ?? false,
        Layout = LayoutParser.Parse(top),
    };

    private static T? Checked<T>(Setting? setting, string what, Func<Setting, T?> read)
    {
        T? value = setting is null ? default : read(setting);
        if (value is null)
        {
            setting?.Expected(what);
        }

        return value;
    }

    private static EffectSettings ReadEffects(Setting? setting)
    {
        Section? section = setting?.Section("from", "to", "mediatorLevel", "horizon", "at");
        var effects = new EffectSettings
        {
            Line = setting?.Line,
            From = section?["from"]?.Value(),
            To = section?["to"]?.Value(),
            MediatorLevel = (int?)section?["mediatorLevel"]?.Whole(0, 1, "0 or 1") ?? 0,
            Horizon = section?["horizon"]?.Number("a time above 0", time => time > 0),
            At = [.. (section?["at"]?.Members() ?? []).Select(member => (member.Key, Value: member.Value()!))
                .Where(at => at.Value is not null)
                .OrderBy(at => Labels.Key(at.Key), StringComparer.Ordinal)],
        };
        if (effects.From is not null && effects.From.Key == effects.To?.Key)
        {
            setting!.Refuse($"goes from {effects.From} to the same value. Give \"from\" and \"to\" two different values of the exposure.");
        }

        return effects;
    }

    private static string? ReadSchedule(Setting? setting)
    {
        const string What = "a cron expression in UTC that comes due, such as \"0 3 * * 1\" for 03:00 on Mondays (5 fields, "
            + "or 6 with seconds first)";
        return Checked(setting, What, schedule =>
            schedule.Verbatim is { } text && CronSchedule.Parse(Labels.Clean(text)) is not null ? Labels.Clean(text) : null);
    }
}
