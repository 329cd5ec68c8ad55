namespace Shoal.Fits;

/// <summary>A model's settings in words.</summary>
internal static class SettingsSection
{
    public static Section Of(IModel model) =>
        new(
            "settings",
            Say("Settings"),
            TableOf(model),
            new Note(
                Say(
                    $"Made by Shoal {Product.Version} with seed {model.Common.Seed}. "
                        + $"The file model.toml in the results folder holds every setting, and fitting it repeats this run."
                )
            )
        );

    public static Table TableOf(IModel model) =>
        new(
            "settings",
            [Say("Setting"), Say("Value"), ""],
            model.Settings.Select(line =>
                new Cell[]
                {
                    Labels.Described(line.Name.English) is var named && named.Equals(line.Name) ? line.Name : named,
                    line.Value,
                    line.IsDefault ? Say("default") : "",
                }
            )
        )
        {
            Layout = TableLayout.Words,
            Title = Say("Priors and settings"),
        };

    /// <summary>What the terminal shows before a fit.</summary>
    public static Table Printout(IModel model)
    {
        SettingLine[] lines = [.. model.Settings];
        bool hasDefaults = lines.Any(line => line.IsDefault);
        return new(
            "settings",
            [],
            lines.Select(line =>
                new Cell[]
                {
                    (
                        line.IsDefault ? "* "
                        : hasDefaults ? "  "
                        : ""
                    ) + line.Name,
                    line.Value,
                }
            )
        )
        {
            Caption = hasDefaults ? Say("Settings (* is a default):") : null,
            Layout = TableLayout.Words,
        };
    }
}
